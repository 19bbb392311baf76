"""Reading a limit state from a JSON file."""

import json
from collections import Counter
from typing import IO, Any

from registry.country import country
from reliability import InputError, Problem

MAX_BYTES = 8_000_000


def read_problem_file(file: IO[bytes]) -> Problem:
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise InputError(f"the file is larger than {MAX_BYTES // 10**6} MB")
    text = _decoded(content).strip("\ufeff\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_int=float)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"the file is not valid JSON at {place}: {error.msg}") from error
    except RecursionError as error:
        raise InputError("the file is nested too deeply") from error
    if isinstance(data, list):
        if len(data) != 1:
            raise InputError(f"the file holds a list of {len(data)}, but must hold one problem")
        data = data[0]
    return Problem.from_dict(data)


def _decoded(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        # A wrong guess cannot move a number: it spells a name the same way everywhere.
        return content.decode(country().code_page, errors="replace")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _value in pairs).items():
        if count > 1:
            raise InputError(f"an object in the file has the key {key[:40]!r} twice")
    return dict(pairs)
