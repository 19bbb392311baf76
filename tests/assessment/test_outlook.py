"""No warning is lifted, or filed to no effect, without the inspector being asked."""

import random

import pytest

from assessment import jobs
from inspections.filing import file_survey
from inspections.models import Doubt
from registry.lights import urgency
from tests.builders import entry_for, filed, finding, with_betas

WEAK, SOUND = with_betas(4, 1), with_betas(4, 4)


@pytest.fixture
def asked(building, people):
    def doubts(replaces=None, **values):
        if replaces:
            values |= {"replaces": replaces, "correction_reason": "A slip"}
        return entry_for(building, people.inspector, **values).doubts()

    return doubts


def test_lifting_what_was_seen_names_it(building, people, asked):
    filed(building, people.other_inspector, surveyed_on="2010-05-01", findings=[finding("RF3")])
    question = asked()[Doubt.DANGER_GONE]
    assert "“Green: satisfactory”" in question
    assert "unacceptable danger in the roof. (Survey of 1 May 2010.)" in question
    assert "Rot at the eaves" not in question  # it is another organisation's
    assert list(asked(findings=[finding("RF2")])) == [Doubt.DANGER_GONE]
    assert not asked(overturning=True)
    assert not asked(surveyed_on="2010-05-01")  # surveys of one day all count


def test_a_red_calculation_does_not_hide_the_loss_of_an_rf3(building, people, asked):
    values = {"surveyed_on": "2010-05-01", "findings": [finding("RF3")], "elements": WEAK}
    filed(building, people.inspector, **values)
    assert "“Red: dangerous”" in asked()[Doubt.DANGER_GONE]
    assert not asked(findings=[finding("RF3")])
    assert (
        "Type 1 (β = 1.00)" in asked(findings=[finding("RF3")], elements=SOUND)[Doubt.DANGER_GONE]
    )


def test_a_corrected_date_that_puts_an_old_table_last_is_asked_about(building, people, asked):
    old = filed(building, people.inspector, surveyed_on="2010-05-01", elements=SOUND[:1])
    filed(building, people.inspector, surveyed_on="2015-05-01", elements=WEAK)
    assert not asked(old, surveyed_on="2011-05-01", elements=SOUND[:1])
    moved = asked(old, surveyed_on="2016-05-01", elements=SOUND[:1])
    assert set(moved) == {Doubt.MISSING_TYPES, Doubt.DANGER_GONE}


def test_a_danger_dated_before_the_last_survey_is_asked_about_once(building, people, asked):
    filed(building, people.inspector, surveyed_on="2015-05-01")
    values = {"surveyed_on": "2010-05-01", "findings": [finding("RF2")]}
    assert "later survey, of 1 May 2015" in asked(**values)[Doubt.NOT_LATEST]
    old = filed(building, people.inspector, **values)
    assert not asked(old, alterations="None", **values)
    assert list(asked(old, mechanism=True, **values)) == [Doubt.NOT_LATEST]


@pytest.mark.parametrize("seed", range(3))
def test_in_any_history_a_milder_light_was_confirmed(building, people, seed):
    rng, improvements = random.Random(seed), 0
    for step in range(14):
        values = {
            "surveyed_on": f"{2000 + step + rng.randint(-2, 2)}-05-01",
            "findings": rng.choice([[], [], [finding("RF2")], [finding("RF3")]]),
            "elements": rng.choice([[], SOUND, SOUND, WEAK]),
            "alterations": f"Step {step}",
        }
        if step and rng.random() < 0.4:
            target = rng.choice(list(building.surveys.in_force().order_by("pk")))
            values |= {"replaces": target, "correction_reason": "A slip"}
        before = building.light
        entry = entry_for(building, people.inspector, **values)
        survey, _ = file_survey(entry=entry, confirmed=Doubt.values)
        jobs.run(survey.assessment.pk)
        building.refresh_from_db()
        survey.assessment.refresh_from_db()
        if step and urgency(building.light) > urgency(before):
            improvements += 1
            assert Doubt.DANGER_GONE in survey.confirmed
        if urgency(building.light) > urgency(survey.assessment.light) and not survey.replaces:
            assert Doubt.NOT_LATEST in survey.confirmed
    assert improvements
