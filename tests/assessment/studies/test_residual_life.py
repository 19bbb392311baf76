import pytest

from assessment.studies.kinds import all_kinds, kind_of
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict
from tests.builders import SLAB
from tests.reliability.wear import structures

KIND = "residual_life"
GIVEN = {"name": "Trusses", "collapse_volume": 1, "beta": 4.5}


def slabs(wear, **changes):
    return [SLAB | {"wear_percent": wear, "knowledge_level": "full"} | changes]


def life(rows, inputs=None, **changes):
    return studied(KIND, inputs or {}, on=basis(rows, **changes))


def shown(study):
    return str([part.content for part in kind_of(study).blocks() if part.kind != "chart"])


def test_the_worked_example():
    study = studied_example(KIND)
    result = study.result
    assert (study.outcome, result["red"]["best"]["years"]) == ("fails", 0)
    assert result["next_survey"] == {"date": "2026-01-15", "is_now": True, "reason": "red"}
    assert "Already under the minimum β: Floor slabs." in verdict(study)

    def years(crossing):
        return crossing["best"]["year"], crossing["earliest"]["year"]

    columns, _, beams, *_ = result["elements"]
    assert (columns["rate"], columns["source"]) == (pytest.approx(4 / 9.353, abs=1e-4), "recent")
    assert years(columns["unfit"]) == (2034, 2026)
    assert years(beams["floor"]) == (2054, 2029)
    assert years(result["lambda_unfit"]) == (2039, 2027)


def test_one_survey_takes_its_rate_from_the_year_built():
    study = life(slabs(18))
    rate = 18 / (2025.71 - 1975.5)
    for light, beta in (("amber", 3.3), ("red", 2.5)):
        years = (structures.wear_at(structures.SLAB, beta) - 18) / rate
        assert study.result[light]["best"]["years"] == pytest.approx(years, abs=0.02)
    half = study.result["amber"]["earliest"]["years"] / 2
    assert study.result["next_survey"]["date"][:4] == str(int(2025.71 + half))
    assert 0 < half < study.result["amber"]["best"]["years"] / 2


def test_no_loss_sets_no_limit_but_a_survey_is_still_due_in_ten_years():
    study = life(slabs(0), surveyed_on="2024-02-29")
    assert study.result["amber"]["best"]["state"] == "beyond_horizon"
    assert study.result["next_survey"]["date"] == "2034-02-28"
    assert study.outcome == "informs"
    assert "does not mean that there is none" in verdict(study)


def test_unchanged_wear_still_has_an_earliest_year():
    study = life(slabs(10), earlier={"2015-09-18": slabs(10)}, year_built=None)
    assert study.result["amber"]["best"]["year"] is None
    assert f"as early as {study.result['amber']['earliest']['year']}" in verdict(study)


def test_an_old_survey_may_have_run_out():
    study = life(slabs(25), surveyed_on="1995-06-30")
    assert (study.outcome, study.result["red"]["best"]["state"]) == ("fails", "past")
    assert study.result["next_survey"]["is_now"]
    assert verdict(study).startswith("A red light has probably been due since 20")


def test_amber_is_surveyed_well_before_it_can_turn_red():
    study = life(slabs(33))
    assert (study.outcome, study.result["light"]) == ("caution", "amber")
    assert study.result["next_survey"]["date"][:4] < str(study.result["red"]["earliest"]["year"])


def test_a_green_within_the_error_of_measuring_is_not_given_years():
    study = life(slabs(27))
    assert (study.result["light"], study.outcome) == ("green", "caution")
    assert study.result["next_survey"]["reason"] == "near_limit"
    assert "may be due already" in verdict(study)


def test_a_dangerous_finding_is_not_hidden_by_a_long_life():
    study = life(slabs(0), building_light="red")
    assert (study.outcome, study.result["next_survey"]["is_now"]) == ("caution", True)
    assert "Red: dangerous" in kind_of(study).verdict()[0]


def test_a_significant_finding_does_not_wait_ten_years():
    assert life(slabs(0), building_light="amber").result["next_survey"]["date"] == "2030-09-18"


def test_a_loss_recorded_as_a_lower_resistance_is_not_called_no_loss():
    study = life(slabs(0), earlier={"2020-09-18": slabs(0, resistance=40)})
    assert (study.outcome, study.result["next_survey"]["reason"]) == ("caution", "doubt")
    assert verdict(study).startswith("Resistance has been lowered")
    assert "No loss" not in verdict(study)


def test_yearly_surveys_give_a_rate():
    study = life(slabs(9), earlier={"2024-09-18": slabs(5)}, year_built=None)
    assert study.result["elements"][0]["rate"] == 4


def test_a_lowered_uncertainty_needs_attention():
    assert life(slabs(0), {"wear": [{"name": "Slabs", "uncertainty": 0}]}).outcome == "caution"


@pytest.mark.parametrize(("year", "words"), [(1974, "before 1975"), (None, "required")])
def test_the_recorded_year_built_cannot_be_put_back_or_left_out(year, words):
    assert words in errors(KIND, {"year_built": year})["inputs.year_built"][0]


def test_a_repair_keeps_the_earlier_rate():
    study = life(slabs(0, resistance=30), earlier={"2015-07-02": slabs(40)})
    [item] = study.result["elements"]
    assert (item["rate"], item["source"]) == (pytest.approx(1, abs=1e-3), "before_change")
    assert item["is_changed"]


def test_a_jump_within_days_calls_for_a_survey_now():
    study = life(slabs(15), earlier={"2025-09-10": slabs(2)})
    assert study.result["next_survey"] == {"date": "2026-01-15", "is_now": True, "reason": "sudden"}
    assert verdict(study).startswith("Wear has risen suddenly")


def test_a_given_beta_does_not_pass_for_one_that_never_wears():
    study = life([*slabs(0), GIVEN])
    assert (study.outcome, study.result["next_survey"]["date"]) == ("caution", "2030-09-18")
    assert verdict(study).startswith("The residual life is not known")
    assert "is not expected" not in verdict(study)
    assert "'Turns red', 'Not known'" in shown(study)


def test_a_renamed_type_is_pointed_out_and_can_be_matched():
    earlier = {"2020-09-18": slabs(0, name="Panels")}
    unmatched = life(slabs(5), earlier=earlier)
    assert unmatched.outcome == "caution"
    assert "in no earlier survey" in verdict(unmatched)

    renamed = {"renamed": [{"name": "slabs", "earlier_name": "panels"}]}
    [item] = life(slabs(5), renamed, earlier=earlier).result["elements"]
    assert (item["rate"], item["is_new"]) == (pytest.approx(1, abs=1e-3), False)


def test_a_survey_of_given_betas_cannot_be_projected():
    assert "no wear to project" in all_kinds()[KIND].obstacle(basis([GIVEN]), None)


def renaming(name, earlier_name):
    return {"renamed": [{"name": name, "earlier_name": earlier_name}]}


TWO = {"2020-01-01": slabs(1) + slabs(2, name="Panels")}


@pytest.mark.parametrize(
    ("inputs", "earlier", "field", "words"),
    [
        ({"year_built": None}, {}, "year_built", "Give the year built"),
        ({"year_built": None}, {"2025-09-10": slabs(2)}, "year_built", "a year apart"),
        ({"year_built": 2025}, {}, "year_built", "under a year old"),
        ({"year_built": 2021}, TWO, "year_built", "first survey, in 2020"),
        (renaming("Beams", "Panels"), TWO, "renamed", "“Beams” is not one"),
        (renaming("Slabs", "Planks"), TWO, "renamed", "“Planks” is not an earlier name"),
        (renaming("Slabs", "Panels"), TWO, "renamed", "two types"),
    ],
)
def test_refusals(inputs, earlier, field, words):
    found = errors(KIND, inputs, on=basis(slabs(3), earlier=earlier, year_built=None))
    assert list(found) == [f"inputs.{field}"]
    assert words in found[f"inputs.{field}"][0]
