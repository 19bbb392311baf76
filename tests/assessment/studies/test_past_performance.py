import pytest

from assessment.reasons import reason
from assessment.studies.kinds import kind_of
from assessment.studies.kinds.past_performance.form import CONDITIONS
from registry.lights import Light
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict

KIND = "past_performance"
NAMES = sorted({*CONDITIONS["safety"], *CONDITIONS["serviceability"]})
ALL_YES = dict.fromkeys(NAMES, "yes") | {"evidence": "Surveys"}


def answered(light=Light.GREEN, code="no_findings", **answers):
    reasons = [reason(light, code)] if code else []
    on = basis([], building_light=light, building_reasons=reasons)
    return studied(KIND, ALL_YES | answers, on=on)


def test_the_worked_example():
    study = studied_example(KIND)
    safety = study.result["safety"]
    assert (len(safety["met"]), len(study.result["serviceability"]["met"])) == (4, 4)
    assert (safety["not_met"], safety["unknown"]) == (["undamaged"], ["durable"])
    assert (study.outcome, study.result["record"]) == ("fails", "contradicts")
    assert "Dangerously weak: Floor slabs" in verdict(study)
    assert "A condition for safety is not met" in verdict(study)


def test_every_condition_met_passes_for_ordinary_loads_only():
    study = answered()
    assert study.outcome == "passes"
    assert "does not cover accidents or earthquakes" in verdict(study)


@pytest.mark.parametrize("name", NAMES)
def test_each_condition_counts(name):
    outcomes = [answered(**{name: answer}).outcome for answer in ("no", "unknown")]
    assert outcomes == (["fails", "no_answer"] if name in CONDITIONS["safety"] else ["caution"] * 2)


def test_doubt_about_safety_does_not_hide_a_lack_of_serviceability():
    study = answered(long_service="unknown", undeformed="no")
    assert study.outcome == "caution"
    assert "does not yet show" in kind_of(study).verdict()[0]
    assert "serviceability is not met" in verdict(study)


@pytest.mark.parametrize(
    ("light", "code", "outcome", "words"),
    [
        (Light.RED, "dangerous_finding", "fails", "unacceptable danger"),
        (Light.AMBER, "significant_finding", "fails", "significant danger"),
        (Light.GREY, None, "caution", "No survey has been filed"),
        (Light.GREY, "calculation_pending", "caution", "not finished"),
        (Light.GREEN, "study_needed", "caution", "advises a closer study"),
    ],
)
def test_it_cannot_pass_against_the_record(light, code, outcome, words):
    study = answered(light, code)
    assert study.outcome == outcome
    assert words in verdict(study)


@pytest.mark.parametrize(
    ("built", "surveyed_on", "cautions"),
    [
        (2006, "2016-01-15", []),
        (None, "2025-01-01", []),
        (2007, "2025-01-01", ["young"]),
        (1975, "2016-01-14", ["old_survey"]),
    ],
)
def test_a_short_past_or_an_old_survey_is_no_plain_pass(built, surveyed_on, cautions):
    reasons = [reason(Light.GREEN, "no_findings") | {"surveyed_on": surveyed_on}]
    on = basis([], building_light="green", building_reasons=reasons, year_built=built)
    study = studied(KIND, ALL_YES, on=on)
    assert study.result["cautions"] == cautions
    assert study.outcome == ("caution" if cautions else "passes")
    assert ("years old" in verdict(study)) == bool(cautions)
    assert "No survey has been filed" not in verdict(study)


def test_a_planned_change_of_loads_is_not_called_safe():
    assert "not a full pass" in kind_of(answered(no_change_planned="no")).verdict()[0]


def test_nothing_is_answered_beforehand():
    assert set(errors(KIND, {})) == {f"inputs.{name}" for name in ALL_YES}
