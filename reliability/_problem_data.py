"""Reading a problem that is given in JSON's types."""

import difflib
import re
import reprlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from reliability._quantities import InputError, Range, number
from reliability._variables import families
from reliability._variables.distribution import Distribution
from reliability._variables.truncated import Truncated

FAMILIES: dict[str, type[families.Family]] = {
    "normal": families.Normal,
    "lognormal": families.Lognormal,
    "gumbel": families.Gumbel,
    "weibull": families.Weibull,
    "uniform": families.Uniform,
    "exponential": families.Exponential,
    "gamma": families.Gamma,
    "constant": families.Constant,
}
PARAMETERS = ("mean", "std", "cov", "characteristic", "fractile", "location", "scale", "value")
BOUNDS = ("lower", "upper")
LABELS = ("name", "distribution", "unit", "description", "note")
OTHER_WAYS = {
    "gumbel": "; or location and scale",
    "uniform": "; or lower and upper",
    "exponential": "; or mean alone",
}


class Content(NamedTuple):
    limit_state: str
    variables: dict[str, Distribution]
    correlation: Any
    warnings: list[str]


def read_problem(data: object, *, max_variables: int) -> Content:
    fields = _fields("the problem", data)
    formula, entries = fields.get("limit_state"), fields.get("variables")
    if not isinstance(formula, str):
        raise InputError('limit_state must be a formula in quotes, such as "R - S"')
    if not isinstance(entries, list) or not entries:
        raise InputError("variables must be a list of at least one variable")
    if len(entries) > max_variables:
        raise InputError(f"there are {len(entries)} variables, and the limit is {max_variables}")
    warnings = [
        f"The key {reprlib.repr(key)} was ignored. Correlations go under 'correlation'."
        for key in fields
        if key != "correlation"
        and (key.startswith(("corr", "cov", "rho", "ρ")) or _closest(key, ["correlation"]))
    ]

    variables: dict[str, Distribution] = {}
    for position, item in enumerate(entries, 1):
        entry = _fields(f"variable {position}", item)
        if not isinstance(entry.get("name"), str):
            raise InputError(f"variable {position} needs a name")
        name = entry["name"].strip()
        shown = name if name.isidentifier() and len(name) < 70 else reprlib.repr(name)
        if name in variables:
            raise InputError(f"two variables are named {shown}")
        try:
            variables[name] = _distribution(entry)
        except InputError as error:
            raise InputError(f"variable {shown}: {error}") from error
        warnings += [
            f"The key {reprlib.repr(key)} of variable {shown} was ignored."
            for key in entry
            if key not in (*PARAMETERS, *BOUNDS, *LABELS)
        ]
    return Content(formula, variables, fields.get("correlation"), warnings)


def _fields(what: str, data: object) -> dict[str, Any]:
    """Keys may be in any case, and a null is the same as no key."""
    if not isinstance(data, Mapping):
        raise InputError(f"{what} must be one object with named fields")
    fields: dict[str, Any] = {}
    for written, value in data.items():
        key = re.sub(r"[ -]", "_", str(written).strip().casefold())
        if key in fields:
            raise InputError(f"{what} has {reprlib.repr(key)} twice")
        if value is not None:
            fields[key] = value
    return fields


def _closest(word: str, known: list[str]) -> list[str]:
    return difflib.get_close_matches(word[:100], known, n=1, cutoff=0.75)


def _distribution(entry: dict[str, Any]) -> Distribution:
    written = re.sub(r"[\s_-]", "", str(entry.get("distribution", "")).casefold())
    kind = written.removeprefix("truncated")
    if kind not in FAMILIES:
        given = f", not {reprlib.repr(entry['distribution'])}" if "distribution" in entry else ""
        hint = "; name the family and add lower or upper" if written == "truncated" else ""
        raise InputError(f"distribution must be one of {', '.join(FAMILIES)}{given}{hint}")
    values = {key: number(key, entry[key]) for key in PARAMETERS if key in entry}
    bounds = {key: number(key, entry[key]) for key in BOUNDS if key in entry}
    if kind == "uniform" and not values and len(bounds) == 2:
        return families.Uniform.between(**bounds)
    parent = _constant(values) if kind == "constant" else _random(kind, values)
    return Truncated(parent, **bounds) if bounds or kind != written else parent


def _constant(values: dict[str, float]) -> Distribution:
    if values.pop("std", 0) != 0 or values.pop("cov", 0) != 0:
        raise InputError("a constant has no scatter, so its std must be 0")
    if list(values) not in (["value"], ["mean"]):
        raise InputError("give a constant's value, and nothing else")
    return families.Constant(*values.values())


def _random(kind: str, values: dict[str, float]) -> Distribution:
    family = FAMILIES[kind]
    match list(values):
        case ["mean", "std"]:
            return family(**values)
        case ["mean", "cov"]:
            if values["mean"] == 0:
                raise InputError("cov is relative to the mean, which is 0; give std")
            cov = number("cov", values["cov"], Range(0, 10))
            return family(values["mean"], abs(values["mean"]) * cov)
        case ["cov", "characteristic", "fractile"]:
            if not 0 < values["fractile"] < 1:
                raise InputError("fractile must be over 0 and under 1, such as 0.05")
            return family.from_fractile(
                values["characteristic"], values["fractile"], cov=values["cov"]
            )
        case ["location", "scale"] if kind == "gumbel":
            return families.Gumbel.from_location(**values)
        case ["mean"] if kind == "exponential":
            return family(values["mean"], number("mean", values["mean"], Range(0, 1e100)))
    raise InputError(
        "give mean and std; or mean and cov; or characteristic, fractile and cov"
        f"{OTHER_WAYS.get(kind, '')}. It has {', '.join(values) or 'none of these'}"
    )
