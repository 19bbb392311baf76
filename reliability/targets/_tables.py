"""The published targets, as gathered in Druķis 2022, tables 2.1–2.6, and STR annexes 3 and 4."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import chain

from reliability._frozen_map import FrozenMap


class LimitState(StrEnum):
    ULTIMATE = "ultimate"
    FATIGUE = "fatigue"
    SERVICEABILITY = "serviceability"


@dataclass(frozen=True, kw_only=True)
class Target:
    """A target β over `years`, which is None where the table leaves the period to the assessor.

    `table` and `case` say where it is printed. `consequence_class` is the highest class that it
    is meant for, and None if it names none. `is_minimum` marks a level under which a structure is
    unfit, as against one to aim at. `protects_people` is false if it assumes that no life is at
    risk, or weighs costs alone.
    """

    table: str
    case: tuple[str, ...]
    beta: float
    years: int | None
    consequence_class: str | None
    limit_state: LimitState = LimitState.ULTIMATE
    is_minimum: bool = False
    protects_people: bool = True


CLASSES = ("CC1", "CC2", "CC3")
# ISO and JCSS grade consequences in words. The thesis's table 2.4 matches them to classes.
CLASS_OF_CONSEQUENCES = {"very_low": "CC1", "low": "CC1", "medium": "CC2", "high": "CC3"}

_Row = tuple[float, ...]


def _by_class(
    table: str,
    *case: str,
    years: int,
    betas: _Row,
    is_minimum: bool = False,
    protects_people: bool = True,
) -> Iterator[Target]:
    for consequence_class, beta in zip(CLASSES, betas, strict=True):
        yield Target(
            table=table,
            case=(consequence_class, *case),
            beta=beta,
            years=years,
            consequence_class=consequence_class,
            is_minimum=is_minimum,
            protects_people=protects_people,
        )


def _by_consequences(
    table: str,
    *case: str,
    years: int | None,
    betas: _Row,
    limit_states: tuple[LimitState, ...] | None = None,
) -> Iterator[Target]:
    """A row of three has no column for very low consequences."""
    grades = list(CLASS_OF_CONSEQUENCES)[-len(betas) :]
    states = limit_states or (LimitState.ULTIMATE,) * len(betas)
    for grade, beta, limit_state in zip(grades, betas, states, strict=True):
        yield Target(
            table=table,
            case=(grade, *case),
            beta=beta,
            years=years,
            consequence_class=CLASS_OF_CONSEQUENCES[grade],
            limit_state=limit_state,
            protects_people=grade != "very_low",
        )


def _en_1990() -> Iterator[Target]:
    for years, betas in {50: (3.3, 3.8, 4.3), 15: (3.6, 4.1, 4.6), 1: (4.2, 4.7, 5.2)}.items():
        yield from _by_class("en1990", f"{years}y", years=years, betas=betas)
    for years, beta in {50: 1.5, 1: 2.9}.items():
        yield Target(
            table="en1990",
            case=("CC2", "irreversible", f"{years}y"),
            beta=beta,
            years=years,
            consequence_class="CC2",
            limit_state=LimitState.SERVICEABILITY,
        )


def _iso_13822() -> Iterator[Target]:
    yield from _by_consequences("iso13822", years=None, betas=(2.3, 3.1, 3.8, 4.3))
    for limit_state, case, beta in (
        (LimitState.FATIGUE, "inspectable", 2.3),
        (LimitState.FATIGUE, "not_inspectable", 3.1),
        (LimitState.SERVICEABILITY, "reversible", 0.0),
        (LimitState.SERVICEABILITY, "irreversible", 1.5),
    ):
        yield Target(
            table="iso13822",
            case=(case,),
            beta=beta,
            years=None,
            consequence_class=None,
            limit_state=limit_state,
        )


def _iso_2394() -> Iterator[Target]:
    yield from _by_consequences("iso2394", "low_cost", years=None, betas=(2.3, 3.1, 3.8, 4.3))
    yield from _by_consequences("iso2394", "medium_cost", years=None, betas=(1.3, 2.3, 3.1, 3.8))
    # The table's notes keep this row's values for serviceability and for fatigue.
    yield from _by_consequences(
        "iso2394",
        "high_cost",
        years=None,
        betas=(0.0, 1.5, 2.3, 3.1),
        limit_states=(LimitState.SERVICEABILITY,) * 2 + (LimitState.FATIGUE,) * 2,
    )


def _jcss() -> Iterator[Target]:
    yield from _by_consequences("jcss", "low_cost", years=1, betas=(4.2, 4.4, 4.7))
    yield from _by_consequences("jcss", "medium_cost", years=1, betas=(3.7, 4.2, 4.4))
    yield from _by_consequences("jcss", "high_cost", years=1, betas=(3.1, 3.3, 3.7))


def _existing() -> Iterator[Target]:
    """Table 2.6. Each row starts with class 1A, where no life is at risk."""
    rows = {
        ("new",): (3.3, 3.3, 3.8, 4.3),
        ("repair",): (2.8, 2.8, 3.3, 3.8),
        ("unfit",): (1.8, 1.8, 2.5, 3.3),
        ("new", "wind"): (2.3, 2.3, 2.8, 3.3),
        ("repair", "wind"): (1.8, 1.8, 2.5, 3.3),
        ("unfit", "wind"): (0.8, 1.1, 2.5, 3.3),
    }
    for case, (unoccupied, *betas) in rows.items():
        is_minimum = "unfit" in case
        yield Target(
            table="existing",
            case=("CC1", *case, "no_people"),
            beta=unoccupied,
            years=1,
            consequence_class="CC1",
            is_minimum=is_minimum,
            protects_people=False,
        )
        yield from _by_class("existing", *case, years=15, betas=tuple(betas), is_minimum=is_minimum)


def _human_safety() -> Iterator[Target]:
    for case, years, betas in (
        ("1y", 1, (2.3, 3.4, 4.0)),
        ("15y", 15, (1.1, 2.5, 3.3)),
        ("small_area", 15, (2.2, 3.0, 3.4)),
        ("large_area", 15, (2.2, 3.5, 4.2)),
    ):
        yield from _by_class("human_safety", case, years=years, betas=betas, is_minimum=True)


def _economic() -> Iterator[Target]:
    """Table 2.4 gives ranges, of which these are the upper ends, and no optimum for CC1."""
    yield from _by_class(
        "economic", "unfit", years=15, betas=(1.2, 1.9, 2.2), is_minimum=True, protects_people=False
    )
    for consequence_class, beta in {"CC2": 2.6, "CC3": 2.9}.items():
        yield Target(
            table="economic",
            case=(consequence_class, "repair"),
            beta=beta,
            years=15,
            consequence_class=consequence_class,
            protects_people=False,
        )


TARGETS: Mapping[str, Target] = FrozenMap(
    (".".join((target.table, *target.case)), target)
    for target in chain(
        _existing(), _en_1990(), _iso_13822(), _iso_2394(), _jcss(), _human_safety(), _economic()
    )
)
