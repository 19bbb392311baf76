"""Comparing text as people mean it."""

import re
import unicodedata


def fold(text: str) -> str:
    """Lower-case words with no diacritics or punctuation: “Rīgas 1. SKOLA” is “rigas 1 skola”."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", plain))
