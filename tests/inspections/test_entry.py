from datetime import timedelta

import pytest
from django.utils import timezone

from registry.models import Building
from tests.builders import SLAB, entry_for, finding, with_betas

NUMBERS = [name for name in SLAB if name != "name"]


def problems(**changes):
    entry = entry_for(Building(year_built=1986), **changes)
    return {problem.path: problem.message for problem in entry.problems}


def test_a_visual_survey_and_a_mixed_table_are_valid():
    assert problems() == {}
    assert problems(elements=[SLAB, {"name": "Truss", "collapse_volume": 0, "beta": -1}]) == {}


@pytest.mark.parametrize(
    "name", [*NUMBERS, "count", "cov_resistance", "cov_permanent", "cov_variable"]
)
@pytest.mark.parametrize("text", ["NaN", "inf", "-Infinity", "1e999", "-1", "many"])
def test_a_value_that_is_no_quantity_is_refused_by_name(name, text):
    assert list(problems(elements=[SLAB | {name: text}])) == [f"elements[0].{name}"]


@pytest.mark.parametrize("name", SLAB)
def test_nothing_that_the_calculation_needs_is_assumed(name):
    assert list(problems(elements=[SLAB | {name: ""}])) == [f"elements[0].{name}"]


@pytest.mark.parametrize(
    ("changes", "path", "message"),
    [
        ({"elements": [SLAB | {"wear_percent": 100.5}]}, "elements[0].wear_percent", "at most 100"),
        ({"elements": [SLAB | {"resistance": 0}]}, "elements[0].resistance", "more than 0"),
        ({"elements": [SLAB | {"resistance": "2,954"}]}, "elements[0].resistance", "two ways"),
        ({"elements": [SLAB | {"count": 1.5}]}, "elements[0].count", "whole number"),
        ({"elements": [SLAB | {"beta": 4}]}, "elements[0].beta", "not both"),
        ({"elements": [SLAB | {"weight": 1}]}, "elements[0].weight", "not both"),
        (
            {"elements": [SLAB | {"permanent_load": 0, "variable_load": 0}]},
            "elements[0].permanent_load",
            "both be 0",
        ),
        ({"elements": [SLAB, SLAB | {"name": "SLABS"}]}, "elements[1].name", "each type once"),
        ({"elements": [SLAB, *with_betas(3)]}, "elements", "not a mixture"),
        ({"elements": [SLAB | {"collapse_volume": 0}]}, "elements", "Every collapse volume is 0"),
        ({"elements": [{"name": "A", "weight": 0, "beta": 3}]}, "elements", "Every weight is 0"),
        ({"elements": [SLAB], "total_volume": 0.5}, "total_volume", "at least the largest"),
        ({"findings": [finding("RF4")]}, "findings[0].risk_factor", "valid choice"),
        ({"limit_state": None}, "limit_state", "yes or no"),
        ({"consequence_class": ""}, "consequence_class", "required"),
        ({"surveyed_on": "1985-01-01"}, "surveyed_on", "built in 1986"),
        ({"surveyed_on": "01/02/2018"}, "surveyed_on", "real date"),
        ({"assumptions": "a\x00b"}, "assumptions", "control character"),
    ],
)
def test_a_problem_is_put_at_its_field(changes, path, message):
    found = problems(**changes)
    assert list(found) == [path]
    assert message in found[path]


def test_a_survey_may_be_of_today_but_not_of_tomorrow():
    today = timezone.localdate()
    assert problems(surveyed_on=f"{today:%d.%m.%Y}") == {}
    assert "future" in problems(surveyed_on=today + timedelta(days=1))["surveyed_on"]


def test_an_empty_row_is_not_passed_over():
    assert "findings[0].risk_factor" in problems(findings=[{}])
