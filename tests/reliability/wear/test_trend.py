import pytest

from reliability import InputError
from reliability.wear import Reading, wear_trend


def trend_of(wear_by_year, built=None, strengthened=None):
    readings = [
        Reading(
            year=year,
            wear_percent=wear,
            resistance=150 if strengthened and year >= strengthened else 100,
            uncertainty=3,
        )
        for year, wear in wear_by_year.items()
    ]
    return wear_trend(readings, built=built)


CASES = {
    "one survey": ({2020: 20}, 1980, 0.5, "since_built"),
    "two surveys": ({2010: 10, 2020: 14}, None, 0.4, "between_surveys"),
    "in any order": ({2020: 14, 2010: 10}, None, 0.4, "between_surveys"),
    "faster of late": ({2000: 4, 2015: 7, 2020: 17}, 1980, 2.0, "recent"),
    "slower of late": ({2010: 19, 2020: 20}, 1980, 0.5, "since_built"),
    "steady": ({2010: 15, 2020: 20}, 1980, 0.5, "since_built"),
    "unchanged, but worn since built": ({2010: 20, 2020: 20}, 1980, 0.5, "since_built"),
    "unchanged": ({2010: 20, 2020: 20}, None, 0, "between_surveys"),
    "days apart": ({2019.99: 18, 2020: 20}, 1980, 0.5, "since_built"),
    "365 days apart": ({2020 - 365 / 365.2425: 16, 2020: 20}, 1980, 4, "recent"),
    "a re-check hides nothing": ({2015: 5, 2019.99: 20, 2020: 20}, 1980, 3.0, "recent"),
    "a jump in days": ({2019.99: 10, 2020: 30}, 1980, 20, "sudden"),
    "repaired": ({2010: 30, 2020: 0}, 1980, 1.0, "before_change"),
    "soon after a repair": ({2010: 30, 2015: 0, 2020: 1}, 1980, 1.0, "before_change"),
    "long after a repair": ({2000: 30, 2005: 0, 2020: 3}, 1980, 0.2, "between_surveys"),
    "faster after a repair": ({2010: 30, 2015: 0, 2020: 10}, 1980, 2.0, "between_surveys"),
    "damage, repaired": ({2010: 15, 2010.1: 60, 2011: 0}, 1980, 0.5, "before_change"),
}


@pytest.mark.parametrize(("wear_by_year", "built", "rate", "source"), CASES.values(), ids=CASES)
def test_rate(wear_by_year, built, rate, source):
    trend = trend_of(wear_by_year, built)
    assert (trend.rate, trend.source) == (pytest.approx(rate), source)


def test_a_new_resistance_is_a_change_but_hides_no_rise_in_wear():
    trend = trend_of({2010: 6, 2020: 26}, built=1980, strengthened=2020)
    assert (trend.rate, trend.changed) == (2, True)


@pytest.mark.parametrize(
    ("wear_by_year", "strengthened"),
    [
        ({2020: 20}, None),
        ({2019.99: 19, 2020: 20}, None),
        ({2010: 30, 2020: 0}, None),
        ({2010: 20, 2020: 20}, 2020),
    ],
)
def test_no_slope_is_not_a_slope_of_zero(wear_by_year, strengthened):
    assert trend_of(wear_by_year, strengthened=strengthened) is None


@pytest.mark.parametrize(
    ("wear_by_year", "built", "cause"),
    [({}, None, "readings"), ({2020: 5}, 2021, "built"), ({2020: 101}, None, "wear_percent")],
)
def test_refusals(wear_by_year, built, cause):
    with pytest.raises(InputError, match=cause):
        trend_of(wear_by_year, built)
