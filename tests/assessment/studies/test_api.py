import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from assessment import queue, tasks
from assessment.models import Outcome, Study
from assessment.studies import running
from assessment.studies.kind import Answer
from assessment.studies.kinds import all_kinds
from tests.assessment.studies.builders import example
from tests.assessment.test_jobs import take_messages
from tests.builders import MARKUP, SLAB, corrected, filed, pdf_text, with_betas

URL = "/api/v1/studies/"
KIND = "partial_factors"


@pytest.fixture
def post(building, people, api_of):
    def send(by=None, **changes):
        body = example(KIND) | {"building": building.pk} | changes
        return api_of(by or people.inspector).post(URL, body)

    return send


def test_a_study_is_queued_on_commit_and_then_has_its_verdict(
    school, post, people, api_of, django_capture_on_commit_callbacks
):
    take_messages()
    with django_capture_on_commit_callbacks(execute=True):
        response = post(element=" floor  SLABS")
    made = response.json()
    assert (made["status"], made["outcome"], made["verdict"]) == ("pending", "", [])
    assert take_messages() == [made["id"]]
    tasks.study(made["id"])
    done = api_of(people.agency).get(response["Location"], HTTP_ACCEPT_LANGUAGE="lv").json()
    assert (done["outcome"], done["element"], done["survey"]) == ("fails", "Floor slabs", school.pk)
    assert done["verdict"] == ["Aprēķina slodze ir 189 % no tās, ko elements drīkst uzņemt."]


def test_a_lost_message_is_swept_up(school, post):
    pk = post().json()["id"]
    take_messages()
    Study.objects.update(status_since=timezone.now() - 2 * queue.LOST_AFTER)
    tasks.sweep()
    assert take_messages() == [pk]


def test_a_repeat_makes_nothing_new(school, post):
    first, second = post(), post()
    assert (first.status_code, second.status_code, Study.objects.count()) == (201, 200, 1)


def test_a_number_that_is_not_finite_is_a_failure_and_can_be_retried(
    school, make, monkeypatch, people, api_of
):
    with monkeypatch.context() as broken:
        answer = Answer(Outcome.PASSES, {"beta": float("nan")})
        broken.setattr(all_kinds()[KIND], "calculate", lambda self: answer)
        study = make(KIND)
    assert (study.status, study.outcome, study.result) == ("failed", "", {})
    assert api_of(people.inspector).post(f"{URL}{study.pk}/retry/").status_code == 202
    running.run(study.pk)
    assert Study.objects.get().outcome == "fails"


def test_the_database_keeps_a_finished_study(school, make):
    studies = Study.objects.filter(pk=make(KIND).pk)
    for change in (lambda: studies.update(outcome="passes"), studies.delete):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


def test_replacing_and_withdrawing(school, make, post, people, api_of):
    api, first = api_of(people.inspector), make(KIND)
    second = make(KIND, replaces=first.pk, inputs={"gamma_resistance": 1})
    assert post(replaces=first.pk).status_code == 409
    assert post(by=people.regulator, replaces=second.pk).status_code == 400
    assert [item["id"] for item in api.get(f"{URL}?in_force=true").json()["results"]] == [second.pk]
    gone = api.post(f"{URL}{second.pk}/withdraw/", {"reason": "Wrong slab"}).json()
    assert gone["warnings"] == ["This study was withdrawn. Reason: Wrong slab"]
    assert api.get(f"{URL}?in_force=true").json()["results"] == []


def test_a_study_says_when_its_survey_is_no_longer_the_one(building, people, make, api_of):
    def warnings():
        return " ".join(api_of(people.owner).get(f"{URL}{study.pk}/").json()["warnings"])

    survey = filed(building, people.inspector, elements=[SLAB])
    study = make(KIND, element="Slabs", inputs={"gamma_resistance": 2})
    assert "light does not show this" in warnings()
    filed(building, people.inspector, surveyed_on="2020-01-01", elements=[SLAB])
    assert "later calculation" in warnings()
    corrected(survey, elements=[SLAB | {"wear_percent": 5}])
    assert "revised since" in warnings()


def test_bad_requests_name_their_field(school, post, building, people):
    plan = {"kind": "repair_plan", "element": ""}
    for changes, path in [
        ({"kind": "magic"}, "kind"),
        ({"building": 10**30}, "building"),
        ({"survey": school.pk + 99}, "survey"),
        ({"element": "Gutters"}, "element"),
        ({"elemnt": "Floor slabs"}, "elemnt"),
        ({"inputs": []}, "inputs"),
        ({"inputs": {"gamma": 1}}, "inputs.gamma"),
        ({"inputs": {"gamma_resistance": [1]}}, "inputs.gamma_resistance"),
        ({"inputs": {"gamma_resistance": "nan"}}, "inputs.gamma_resistance"),
        ({"kind": "repair_plan", "inputs": {}}, "element"),
        (
            plan | {"inputs": {"costs": [{"name": "Floor slabs", "cost": -1}]}},
            "inputs.costs[0].cost",
        ),
        (plan | {"inputs": {"costs": [{}] * 251}}, "inputs.costs"),
        ({"by": people.other_inspector}, "survey"),
    ]:
        response = post(**changes)
        assert (response.status_code, list(response.json())) == (400, [path]), changes
    filed(building, people.inspector, surveyed_on="2025-10-01", elements=with_betas(3))
    assert "only a β" in post(element="Type 0").json()["element"][0]


def test_who_may_make_which(school, post, people):
    plan = {"kind": "repair_plan", "element": "", "inputs": {}}
    for role, of_element, of_repairs in [
        ("regulator", 201, 201),
        ("owner", 403, 201),
        ("other_owner", 403, 403),
        ("agency", 403, 403),
    ]:
        person = getattr(people, role)
        assert (post(person).status_code, post(person, **plan).status_code) == (
            of_element,
            of_repairs,
        )


def test_the_kinds_describe_their_inputs(people, api_of):
    kinds = {item["kind"]: item for item in api_of(people.agency).get(f"{URL}kinds/").json()}
    assert kinds.keys() == all_kinds().keys()
    for name, kind in kinds.items():
        assert example(name)["inputs"].keys() <= {field["name"] for field in kind["inputs"]}
    goal = next(field for field in kinds["repair_plan"]["inputs"] if field["name"] == "goal")
    assert (list(goal["choices"]), goal["default"]) == (["green", "amber", "budget"], "green")


def test_users_text_stays_text_in_the_page_and_both_reports(building, people, make, browser_of):
    survey = filed(building, people.inspector, elements=[SLAB | {"name": MARKUP, "resistance": 12}])
    inputs = {"costs": [{"name": MARKUP, "cost": 5}], "currency": "<i>#x"}
    study, browser = make("repair_plan", inputs=inputs), browser_of(people.owner)
    page = browser.get(study.get_absolute_url()).text
    assert "<b>hall" not in page
    assert "<i>#x" not in page
    for url in (study.get_absolute_url(), survey.get_absolute_url()):
        assert f"Repair: {MARKUP}." in pdf_text(browser.get(f"{url}report.pdf").content)
