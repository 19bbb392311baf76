"""Units, as they are written at the end of a heading or after a number."""

import re
import unicodedata
from functools import lru_cache

_FORCE = r"(?:[km]?n|[km]?pa|kgf?|tf?)(?:[ ·*./]?[cm]?m[23]?)?"
_PERCENT = r"%|percent(?:age)?|procent(?:i|os)"
_UNIT = (
    rf"(?:{_PERCENT}|‰|°|{_FORCE}|mm/m|[cmμ]?m[23]?|deg(?:rees)?|grād(?:i|os)|gab\.?|pcs\.?"
    r"|m?rad|gpa|[kp]si|inch(?:es)?|(?<=[(\[])in"
    r"|wgs[ -]?84|lks[ -]?(?:92|2020))"
)
# Rows may differ in their unit, so a heading may list several.
_UNITS = rf"{_UNIT}(?:[\s,;()]+(?:or |vai )?{_UNIT}){{0,2}}"
_ENDS_IN_UNIT = re.compile(
    rf"(.*?)(?:^|[\s,_(\[]+|(?=[%‰°]))(?:in )?({_UNITS})[\s)\]*]*", re.IGNORECASE
)


@lru_cache(maxsize=1024)
def split_unit(text: str) -> tuple[str, str]:
    """“Slodze, kN/m²” is (“Slodze”, “kN/m2”)."""
    match = _ENDS_IN_UNIT.fullmatch(_plain(text))
    if not match:
        return text, ""
    return match[1], "%" if re.fullmatch(_PERCENT, match[2], re.IGNORECASE) else match[2]


def is_unit(text: str) -> bool:
    words, unit = split_unit(text)
    return bool(unit) and not words


def is_force(unit: str) -> bool:
    """One unit of a load or its effect, such as kN, kN/m or t·m."""
    return bool(re.fullmatch(_FORCE, _plain(unit), re.IGNORECASE))


def has_force(unit: str) -> bool:
    return bool(re.match(rf"{_FORCE}\b", unit, re.IGNORECASE))


def unit_key(unit: str) -> str:
    """The same for all spellings of one unit."""
    key = re.sub("[ ·*.]", "", _plain(unit).lower())
    return ("mpa" if key == "n/mm2" else key).replace("pa", "n/m2")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", " ".join(text[:200].split())).replace("^", "")
