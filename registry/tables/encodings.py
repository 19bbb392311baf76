"""Finding how a text file is encoded, and decoding it piece by piece."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry.country import country
from registry.tables.questions import Question

CHUNK_BYTES = 256 * 1024
SAMPLE_LINES = 2000
CYRILLIC, WESTERN = "windows-1251", "windows-1252"
CODE_PAGES = {
    "windows-1257": gettext_lazy("Baltic (Windows-1257)"),
    CYRILLIC: gettext_lazy("Cyrillic (Windows-1251)"),
    WESTERN: gettext_lazy("Western European (Windows-1252)"),
    "windows-1250": gettext_lazy("Central European (Windows-1250)"),
    "iso-8859-13": gettext_lazy("Baltic (ISO 8859-13)"),
    "cp775": gettext_lazy("Baltic (DOS 775)"),
}
ENCODINGS = {"utf-8": "UTF-8", "utf-16": "UTF-16", **CODE_PAGES}

_SYMBOLS = "\xa0“”„‘’«»–—…°²³§·×±€µ"
_WORD = re.compile(rb"[A-Za-z\xc0-\xff]{3,}")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5\xd0\xd1][\x80-\xbf]")


def decode(file: IO[bytes], encoding: str) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    for index, chunk in enumerate(_chunks(file)):
        text = decoder.decode(chunk)
        if "\x00" in text:
            raise _not_text()
        yield text.replace("\x1a", "").lstrip("" if index else "\ufeff")
    yield decoder.decode(b"", final=True)


def find_encoding(file: IO[bytes], chosen: str = "") -> str:
    """An encoding in which the whole file can be read."""
    if chosen:
        try:
            "".encode(chosen)
        except (LookupError, ValueError):
            raise ValidationError(
                _("The encoding “%(name)s” is not known.") % {"name": chosen}
            ) from None
    marked = _marked_encoding(next(_chunks(file), b""))
    if chosen and not (chosen == "utf-16" and marked.startswith(chosen)):
        if _fits(file, chosen):
            return chosen
        raise ValidationError(_("The file is not in the encoding %(name)s.") % {"name": chosen})
    if _fits(file, marked or "utf-8"):
        return marked or "utf-8"
    if marked.startswith(("utf-16", "utf-32")):
        raise _not_text()
    return _code_page(file)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    # It keeps its own place, so that several readings of one file can be under way.
    place = 0
    while True:
        file.seek(place)
        if not (chunk := file.read(CHUNK_BYTES)):
            return
        place += len(chunk)
        yield chunk


def _marked_encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, UTF-16 shows in the zero byte of each digit and separator.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    if 0 in start:
        raise _not_text()
    return ""


def _fits(file: IO[bytes], encoding: str) -> bool:
    try:
        for _text in decode(file, encoding):
            pass
    except UnicodeError:
        return False
    return True


def _code_page(file: IO[bytes]) -> str:
    """Nothing marks a code page, so one is taken only where the letters bear it out."""
    lines: list[bytes] = []
    for chunk in _chunks(file):
        lines += [line[:2000] for line in chunk.splitlines() if not line.isascii()]
        if len(lines) > SAMPLE_LINES:
            break
    sample = b"\n".join(lines)
    high = sum(byte > 127 for byte in sample)
    if len(_UTF8_LETTER.findall(sample)) * 4 > high:
        raise ValidationError(
            _("The file mixes UTF-8 with another encoding. Save it again as CSV UTF-8.")
        )
    readings = {}
    for name in (country().code_page, *CODE_PAGES):
        with suppress(UnicodeError):
            readings[name] = sample.decode(name)

    # In a Latin alphabet, few whole words are made of accented letters alone.
    in_foreign_words = sum(len(word) for word in _WORD.findall(sample) if min(word) > 127)
    home = readings.get(country().code_page, "")
    usual = set(country().letters + country().letters.upper() + _SYMBOLS)
    likely = ""
    if in_foreign_words > high * 0.6:
        likely = CYRILLIC
    elif home and in_foreign_words < high * 0.1:
        western = sample.decode(WESTERN, errors="replace")
        # A letter such as ü, which both code pages have in the same place, decides nothing.
        if all(ours in usual or ours == other for ours, other in zip(home, western, strict=True)):
            likely = country().code_page
    if likely and _fits(file, likely):
        return likely

    options = {
        name: f"{_excerpt(text)} – {CODE_PAGES.get(name, name)}"
        for name, text in readings.items()
        if _fits(file, name)
    }
    raise Question(
        "encoding",
        _("The file is not Unicode, and its encoding is not clear. Which of these reads right?"),
        options,
        _("Save it as CSV UTF-8 to settle this."),
    )


def _excerpt(text: str) -> str:
    words = re.findall(r"[^\s,;|\"]+", text)
    return " ".join(list(dict.fromkeys(word for word in words if not word.isascii()))[:6])[:80]


def _not_text() -> ValidationError:
    return ValidationError(_("The file is not text in a known encoding. Save it as CSV UTF-8."))
