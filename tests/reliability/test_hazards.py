import math

import numpy as np
import pytest

from reliability import InputError
from reliability.hazards import (
    DESIGN_SITUATIONS,
    DUCTILITY_FACTORS,
    HCLPF_FAILURE_PROBABILITY,
    residual_life,
    return_period,
    safety_margin,
    seismic_scale,
)

COLUMN = {
    "capacity": 240,
    "other_demand": 120,
    "hazard_demand": 60,
    "support_demand": 20,
    "ductility": DUCTILITY_FACTORS["concrete_column_bending"],
    "code_intensity": 0.1,
}
AGED = {"service_years": 30, "design_factor": 2.0, "present_factor": 1.4}


def test_the_printed_form_is_the_default():
    margin = safety_margin(**COLUMN)
    assert margin.factor == pytest.approx(1.546, abs=5e-4)
    assert margin.hclpf == pytest.approx(0.1546, abs=5e-5)
    assert safety_margin(**COLUMN, form="divided").factor == pytest.approx(2.308, abs=5e-4)


def test_a_hazard_at_the_hclpf_leaves_no_margin_and_the_printed_form_is_safer():
    rng = np.random.default_rng(3)
    for ductility in DUCTILITY_FACTORS.values():
        demands = dict(
            zip(("hazard_demand", "support_demand"), rng.uniform(0, 200, 2), strict=True)
        )
        case = COLUMN | demands | {"ductility": ductility}
        factor = safety_margin(**case).factor
        scaled = {name: demand * factor for name, demand in demands.items()}
        assert safety_margin(**case | scaled).factor == pytest.approx(1)
        assert factor <= safety_margin(**case, form="divided").factor


@pytest.mark.parametrize("capacity", [0, 100, 120])
@pytest.mark.parametrize("demand", [0, 60])
def test_a_member_used_up_without_the_hazard_has_no_reserve(capacity, demand):
    changes = {"capacity": capacity, "hazard_demand": demand, "support_demand": 0}
    margin = safety_margin(**COLUMN | changes)
    assert (margin.status, margin.factor, margin.hclpf) == ("no_reserve", 0, 0)


@pytest.mark.parametrize("demand", [0, 1e-320])
def test_no_demand_gives_no_number(demand):
    margin = safety_margin(**COLUMN | {"hazard_demand": demand, "support_demand": 0})
    assert (margin.status, margin.factor, margin.hclpf) == ("no_demand", None, None)


def test_the_classes_differ_in_probability_and_situations():
    assert dict(HCLPF_FAILURE_PROBABILITY) == {"CC1": 0.1, "CC2": 0.05, "CC3": 0.01}
    assert DESIGN_SITUATIONS["CC1"] == DESIGN_SITUATIONS["CC2"]
    assert {item.hazard_level for item in DESIGN_SITUATIONS["CC2"]} == {"design"}
    assert [item for item in DESIGN_SITUATIONS["CC3"] if item.hazard_level == "maximum"] == [
        ("ultimate", "normal", "maximum"),
        ("ultimate", "upset", "maximum"),
    ]


@pytest.mark.parametrize(("years", "period"), [(1, 10), (10, 95.4), (50, 475.1)])
def test_return_periods(years, period):
    assert return_period(years) == pytest.approx(period, abs=0.05)


def test_the_return_period_gives_back_its_probability():
    assert (1 - 1 / return_period(30, non_exceedance=0.99)) ** 30 == pytest.approx(0.99)


@pytest.mark.parametrize(
    ("degree", "column"),
    [(7, [0.18, 0.25, 0.5, 1]), (8, [0.185, 0.35, 0.5, 1]), (9, [0.25, 0.45, 0.625, 1])],
)
def test_the_seismic_scale_is_table_4_and_no_less_than_linear_between_rows(degree, column):
    rows = [1, 5, 10, 50]
    assert [seismic_scale(years, degree=degree) for years in rows] == pytest.approx(column)
    for years in (2, 7, 30):
        assert np.interp(years, rows, column) < seismic_scale(years, degree=degree) < 1


def test_residual_life():
    life = residual_life(**AGED)
    assert (life.status, life.years) == ("found", pytest.approx(20))
    assert residual_life(**AGED, limit=1.2).years == pytest.approx(10)


@pytest.mark.parametrize("present", [1, 0.8, 0])
@pytest.mark.parametrize("design", [2, 0.5])
def test_a_member_past_its_limit_has_no_life_whether_or_not_it_has_lost_any(present, design):
    life = residual_life(service_years=30, design_factor=design, present_factor=present)
    assert (life.status, life.years) == ("past_limit", 0)


@pytest.mark.parametrize("present", [2, 2.5])
def test_no_loss_sets_no_limit(present):
    life = residual_life(**AGED | {"present_factor": present})
    assert (life.status, life.years) == ("no_loss", None)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: safety_margin(**COLUMN, form="inverse"), "form"),
        (lambda: safety_margin(**COLUMN | {"other_demand": -1}), "other_demand"),
        (lambda: safety_margin(**COLUMN | {"capacity": math.inf}), "capacity"),
        (lambda: safety_margin(**COLUMN | {"ductility": 0.5}), "ductility"),
        (lambda: safety_margin(**COLUMN | {"code_intensity": 0}), "code_intensity"),
        (lambda: return_period(50, non_exceedance=1), "non_exceedance"),
        (lambda: return_period(0), "years"),
        (lambda: seismic_scale(51, degree=7), "years"),
        (lambda: seismic_scale(10, degree=6), "degree"),
        (lambda: residual_life(**AGED | {"service_years": 0}), "service_years"),
    ],
)
def test_bad_input_is_refused_by_name(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
