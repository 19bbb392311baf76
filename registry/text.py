"""Comparing text as people mean it."""

import hashlib
import re
import unicodedata

_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_WORD = re.compile(r"[^\W_]+")


def fold(text: str) -> str:
    """Lower-case words with no diacritics or punctuation: “Rīgas 1. SKOLA” is “rigas 1 skola”."""
    plain = unicodedata.normalize("NFKD", text).casefold()
    for letter in set(_NOT_ASCII.findall(plain)):
        if unicodedata.combining(letter):
            plain = plain.replace(letter, "")
    return " ".join(_WORD.findall(plain))


def digest(text: str) -> int:
    """A number of 64 bits that stands for the text in an index."""
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), signed=True)
