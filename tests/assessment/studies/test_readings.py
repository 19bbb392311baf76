import io
from datetime import date, timedelta

import pytest
from scipy import stats

from assessment.studies.kinds import kind_of
from assessment.studies.kinds.readings.form import ReadingsForm
from registry.tables.series import read_series
from tests.assessment.studies.builders import (
    basis,
    errors,
    example,
    studied,
    studied_example,
    verdict,
)

TODAY = date.fromisoformat(basis()["today"])
STEADY = [0.11, 0.12, 0.13, 0.14]


def inputs(values, *, step=100, age=0, **changes):
    """One reading every `step` days, the last of them `age` days ago."""
    days = [TODAY - timedelta(age + step * back) for back in reversed(range(len(values)))]
    readings = [{"date": str(d), "value": v} for d, v in zip(days, values, strict=True)]
    given = {"quantity": "crack_width", "place": "Wall", "unit": "mm", "threshold": 0.3}
    return given | {"readings": readings} | changes


def study_of(values, **changes):
    return studied("readings", inputs(values, **changes))


def ahead(days):
    return str(TODAY + timedelta(days))


def test_the_worked_example():
    study, rows = studied_example("readings"), example("readings")["inputs"]["readings"]
    days = [date.fromisoformat(row["date"]).toordinal() for row in rows]
    line, trend = stats.linregress(days, [row["value"] for row in rows]), study.result["trend"]
    assert trend["rate_per_year"] == pytest.approx(line.slope * 365.25)
    assert [round(trend[key], 3) for key in ("rate_per_year", "rate_margin_per_year")] == [
        0.052,
        0.012,
    ]
    crossing = date.fromordinal(int((0.4 - line.intercept) / line.slope))
    assert study.result["crossing_on"] == str(crossing) == "2028-08-06"
    assert study.result["earliest_crossing_on"] == "2027-11-07"
    assert (study.outcome, study.result["concerns"]) == ("caution", [])
    assert "under the unfit level" in verdict(study)


@pytest.mark.parametrize(
    ("values", "changes", "outcome", "concerns", "words"),
    [
        (STEADY, {}, "passes", [], "growing by 0.037"),
        ([0.25, 0.22, 0.2, 0.17], {}, "passes", [], "back towards zero"),
        ([0] * 6, {}, "passes", [], "flat"),
        ([0.12, 0.11, 0.13, 0.11, 0.12, 0.12], {}, "passes", [], "too small to tell"),
        ([0.1001, 0.1002, 0.1003], {}, "passes", [], "within 50 years"),
        ([0.1], {}, "caution", ["too_few"], "no trend"),
        ([0.1, 0.2, 0.15], {"step": 0}, "caution", ["too_few"], "The last reading, 0.2"),
        ([0.1, 0.1], {}, "caution", ["too_few"], "how sure"),
        ([0.2] * 3, {}, "caution", ["soon"], "as early as"),
        ([0.101] * 9, {"step": 10}, "caution", ["short_record"], "three months"),
        ([0.101] * 9, {"age": 400}, "caution", ["old"], "over a year old"),
        (STEADY, {"age": 2000}, "caution", ["overdue", "old"], "should already have"),
        ([0.1, 0.29, 0.1, 0.28], {}, "caution", ["overdue"], "could have been reached"),
        (STEADY, {"threshold": 300}, "caution", ["unit_in_doubt"], "share a unit"),
        ([0.3], {}, "fails", ["too_few"], "is at or past"),
        ([0.2, 0.35, 0.25], {}, "fails", [], "An earlier reading, 0.35"),
        ([0.1, -0.35, 0.2], {"step": 0}, "fails", ["too_few"], "counts by its size"),
        ([-0.2, -0.3, -0.4], {"quantity": "tilt"}, "fails", [], "−0.4"),
    ],
)
def test_each_record_gets_a_true_answer(values, changes, outcome, concerns, words):
    study = study_of(values, **changes)
    assert (study.outcome, study.result["concerns"]) == (outcome, concerns)
    assert words in verdict(study)
    assert bool(study.result["reached_on"]) == (outcome == "fails")
    assert not (study.result["reached_on"] and study.result["crossing_on"])


def test_two_readings_give_a_date_with_no_uncertainty():
    result = study_of([0.1, 0.15]).result
    assert (result["crossing_on"], result["earliest_crossing_on"]) == (ahead(300), None)
    assert result["trend"]["rate_margin_per_year"] is None


def test_no_scatter_is_not_certainty():
    result = study_of(STEADY).result
    assert result["trend"]["scatter"] == 0
    assert result["earliest_crossing_on"] < result["crossing_on"] == ahead(1600)


def test_a_negative_trend_crosses_the_negative_threshold():
    result = study_of([-value for value in STEADY], quantity="deflection").result
    assert (result["crossing_on"], result["trend"]["course"]) == (ahead(1600), "growing")


def test_a_tilt_goes_on_through_zero_but_a_crack_does_not():
    tilt, crack = (study_of(STEADY[::-1], quantity=name) for name in ("tilt", "crack_width"))
    assert (tilt.result["crossing_on"], crack.result["crossing_on"]) == (ahead(4100), None)
    assert "other direction" in verdict(tilt)


def test_growth_that_speeds_up_goes_by_the_recent_rate_and_never_passes():
    study = study_of([0.1, 0.1, 0.1, 0.1, 0.1, 0.15, 0.2], threshold=2)
    assert (study.outcome, study.result["crossing_on"]) == ("caution", ahead(3600))
    assert "speeding up" in kind_of(study).verdict()[0]


def test_a_near_crossing_is_the_first_thing_said():
    assert "could be reached" in kind_of(study_of([0.21, 0.23, 0.25, 0.27])).verdict()[0]


def test_order_and_repeats_change_nothing():
    rows = inputs([0.11, 0.13, 0.13, 0.16])["readings"]
    assert study_of([], readings=rows[::-1] + rows).result == study_of([], readings=rows).result


@pytest.mark.parametrize(
    ("given", "path", "cause"),
    [
        (inputs(STEADY, age=-1), "inputs.readings", "in the future"),
        (inputs([]), "inputs.readings", "required"),
        (inputs(STEADY, threshold=-0.3), "inputs.threshold", "more than 0"),
        (inputs(STEADY, quantity="other"), "inputs.quantity_name", "required"),
    ],
)
def test_refusals(given, path, cause):
    assert cause in errors("readings", given)[path][0]


def test_it_needs_no_survey():
    given = inputs(STEADY, quantity="other", quantity_name="Settlement")
    assert studied("readings", given, on=basis([], consequence_class="")).outcome == "passes"


def test_a_latvian_log_is_read_with_no_question():
    field = ReadingsForm.base_fields["readings"]
    log = io.BytesIO("Nr.;Datums;Mērījums, mm;t, °C\n1;3.4.2025.;0,25;12".encode())
    series = read_series(log, field.columns, dates=field.dates, max_rows=field.max_rows)
    assert series.rows == [{"date": "2025-04-03", "value": "0.25"}]
