"""Every route, as every role. A route that is not listed here fails the test."""

import copy
import re
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import Group
from django.contrib.contenttypes.models import ContentType
from django.core.files.base import ContentFile
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from assessment.models import Assessment, Study
from inspections.drafts import open_draft
from registry.models import ApiToken, Building
from tests.assessment.studies.builders import example, study_of
from tests.builders import (
    SLAB,
    filed,
    finding,
    make_building,
    pdf_text,
    photo,
    survey_values,
    uploaded,
)

INSPECTORS = {"inspector", "other_inspector"}
WITH_ROLE = INSPECTORS | {"owner", "other_owner", "regulator", "agency"}
SIGNED_IN = WITH_ROLE | {"no_role", "admin"}
EVERYONE = SIGNED_IN | {"public"}
INSIDERS = {"inspector", "owner", "regulator", "agency"}
RETRIERS = {"inspector", "regulator"}
PLANNERS = INSPECTORS | {"regulator", "owner"}
IMPORTERS = INSPECTORS | {"regulator"}

# name: (method, the object in the address, who may)
ROUTES = {
    "map": [("get", None, EVERYONE)],
    "clusters": [("get", None, EVERYONE)],
    "building": [("get", "building", EVERYONE)],
    "set-language": [("post", None, EVERYONE)],
    "healthz": [("get", None, EVERYONE)],
    "login": [("get", None, EVERYONE)],
    "logout": [("post", None, EVERYONE)],
    "my-work": [("get", None, SIGNED_IN)],
    "change-password": [("get", None, SIGNED_IN), ("post", None, SIGNED_IN)],
    "tokens": [("get", None, WITH_ROLE), ("post", None, WITH_ROLE)],
    "revoke-token": [("post", "token", {"agency"})],
    "add-building": [("get", None, INSPECTORS), ("post", None, INSPECTORS)],
    "correct-building": [("get", "new", {"inspector"}), ("post", "new", {"inspector"})],
    "start-survey": [("post", "building", INSPECTORS)],
    "draft": [("get", "draft", {"inspector"}), ("post", "draft", {"inspector"})],
    "discard-draft": [("get", "draft", {"inspector"}), ("post", "draft", {"inspector"})],
    "import-elements": [("get", "draft", {"inspector"}), ("post", "draft", {"inspector"})],
    "import-buildings": [("get", None, IMPORTERS), ("post", None, IMPORTERS)],
    "import-template": [("get", "template", SIGNED_IN)],
    "import": [("get", "upload", {"inspector"}), ("post", "upload", {"inspector"})],
    "import-columns": [("get", "upload", {"inspector"}), ("post", "upload", {"inspector"})],
    "confirm-import": [("post", "upload", {"inspector"})],
    "stop-import": [("post", "upload", {"inspector"})],
    "rejected-rows": [("get", "upload", {"inspector"})],
    "autosave": [("post", "draft", {"inspector"})],
    "review-draft": [("get", "draft", {"inspector"})],
    "upload": [("post", "building", INSPECTORS)],
    "attachment": [("get", "photo", INSIDERS), ("get", "unfiled_photo", {"inspector"})],
    "thumbnail": [("get", "photo", INSIDERS), ("get", "unfiled_photo", {"inspector"})],
    "correct-survey": [("post", "survey", {"inspector"})],
    "withdraw-survey": [("get", "survey", RETRIERS), ("post", "survey", RETRIERS)],
    "offline": [("get", None, EVERYONE)],
    "service-worker": [("get", None, EVERYONE)],
    "preview": [("post", "draft", {"inspector"})],
    "propose-weight": [("post", "draft", {"inspector"})],
    "estimate-resistance": [("post", "draft", {"inspector"})],
    "survey": [("get", "survey", INSIDERS)],
    "report": [("get", "survey", INSIDERS)],
    "retry": [("post", "failed_survey", RETRIERS)],
    "studies": [("get", "building", WITH_ROLE)],
    "new-study": [("get", "kind", PLANNERS), ("post", "kind", PLANNERS)],
    "study": [("get", "study", INSIDERS)],
    "study-report": [("get", "study", INSIDERS)],
    "change-study": [("get", "study", {"inspector"}), ("post", "study", {"inspector"})],
    "carry-study": [("post", "study", {"inspector"})],
    "withdraw-study": [("get", "study", RETRIERS), ("post", "study", RETRIERS)],
    "retry-study": [("post", "failed_study", RETRIERS)],
    "api:study-list": [("get", None, SIGNED_IN), ("post", None, PLANNERS)],
    "api:study-kinds": [("get", None, SIGNED_IN)],
    "api:study-detail": [("get", "study", INSIDERS), ("delete", "study", set())],
    "api:study-append": [("post", "failed_study", {"inspector"})],
    "api:study-withdraw": [("post", "study", RETRIERS)],
    "api:study-retry": [("post", "failed_study", RETRIERS)],
    "api:api-root": [("get", None, EVERYONE)],
    "api:schema": [("get", None, EVERYONE)],
    "api:docs": [("get", None, EVERYONE)],
    "api:building-list": [("get", None, EVERYONE), ("post", None, set())],
    "api:building-detail": [("get", "building", EVERYONE), ("patch", "building", set())],
    "api:building-history": [("get", "building", EVERYONE)],
    "api:survey-list": [("get", None, SIGNED_IN), ("post", None, INSPECTORS)],
    "api:survey-detail": [("get", "survey", INSIDERS), ("delete", "survey", set())],
    "api:survey-withdraw": [("post", "survey", RETRIERS)],
    "api:attachment-list": [("get", None, set()), ("post", None, INSPECTORS)],
    "api:attachment-detail": [("get", "photo", INSIDERS), ("delete", "photo", set())],
    "api:attachment-content": [("get", "photo", INSIDERS), ("get", "unfiled_photo", {"inspector"})],
    "api:assessment-list": [("get", None, SIGNED_IN)],
    "api:assessment-detail": [("get", "assessment", INSIDERS), ("put", "assessment", set())],
    "api:assessment-retry": [("post", "failed_assessment", RETRIERS)],
    "admin:index": [("get", None, {"admin"})],
    "admin:login": [("get", None, EVERYONE)],
    "admin:logout": [("post", None, EVERYONE)],
    "admin:jsi18n": [("get", None, {"admin"})],
    "admin:password_change": [("get", None, {"admin"})],
    "admin:password_change_done": [("get", None, {"admin"})],
    "admin:autocomplete": [("get", None, {"admin"})],
    "admin:app_list": [("get", "app", {"admin"})],
    "admin:view_on_site": [("get", "typed_building", {"admin"})],
    "admin:auth_user_password_change": [("get", "user", {"admin"})],
}
for model in ("user", "organisation", "building", "apitoken", "group"):
    prefix = f"admin:{'auth' if model == 'group' else 'registry'}_{model}"
    ROUTES[f"{prefix}_changelist"] = [("get", None, {"admin"})]
    ROUTES[f"{prefix}_add"] = [("get", None, set() if model == "apitoken" else {"admin"})]
    for view in ("change", "delete", "history"):
        ROUTES[f"{prefix}_{view}"] = [("get", model.replace("api", ""), {"admin"})]

QUERIES = {
    "clusters": "?view=20,55,29,59&zoom=7",
    "admin:autocomplete": "?app_label=registry&model_name=user&field_name=organisation",
}
PRIVATE = [
    "private-finding",
    "private-element",
    "private-assumption",
    "private-photo",
    "the-inspector",
]


def route_names(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            namespace = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from route_names(pattern.url_patterns, prefix + namespace)
        # The admin's only unnamed routes are its redirects to named ones.
        elif pattern.name or prefix != "admin:":
            yield f"{prefix}{pattern.name}"


@pytest.fixture
def world(building, people):
    picture = uploaded(building, people.inspector, name="private-photo.jpg")
    survey = filed(
        building,
        people.inspector,
        findings=[finding("RF2", description="private-finding") | {"photos": [picture.pk]}],
        elements=[SLAB | {"name": "private-element", "wear_percent": 30}],
        assumptions="private-assumption",
    )
    failed = filed(building, people.inspector, elements=[SLAB], calculate=False)
    Assessment.objects.filter(survey=failed).update(status="failed")
    ApiToken.objects.issue(user=people.agency, name="Mirror")
    plan = {"costs": [{"name": "private-element", "cost": 1}], "goal": "budget", "budget": 1}
    study = study_of(building, people.inspector, "repair_plan", plan)
    failed_study = study_of(
        building, people.inspector, "readings", example("readings")["inputs"], calculate=False
    )
    Study.objects.filter(pk=failed_study.pk).update(status="failed")
    return SimpleNamespace(
        kind=[building.pk, "repair_plan"],
        study=[study.pk],
        failed_study=[failed_study.pk],
        building=[building.pk],
        new=[make_building(name="Not surveyed", added_by=people.inspector).pk],
        survey=[survey.pk],
        photo=[picture.pk],
        unfiled_photo=[uploaded(building, people.inspector).pk],
        assessment=[survey.assessment.pk],
        failed_survey=[failed.pk],
        failed_assessment=[failed.assessment.pk],
        draft=[open_draft(building=building, inspector=people.inspector).pk],
        upload=[people.inspector.imports.create(kind="buildings").pk],
        template=["buildings", "xlsx"],
        token=[ApiToken.objects.get().pk],
        user=[people.owner.pk],
        organisation=[people.owner.organisation_id],
        group=[Group.objects.create(name="Clerks").pk],
        app=["registry"],
        typed_building=[ContentType.objects.get_for_model(Building).pk, building.pk],
    )


def body_for(route, building):
    upload = {"building": building, "kind": "photo", "file": ContentFile(photo(), "crack.jpg")}
    return {
        "api:survey-list": survey_values(building=building),
        "api:survey-withdraw": {"reason": "The wrong building"},
        "api:study-list": {**example("readings"), "building": building, "element": ""},
        "api:study-append": {"readings": [{"date": "2026-02-02", "value": 0.3}]},
        "api:study-withdraw": {"reason": "The wrong building"},
        "api:attachment-list": upload,
        "upload": upload,
    }.get(route)


@pytest.fixture
def walk(world, people, browser_of, api_of):
    def visit(role):
        user = getattr(people, role, None)
        api, browser = api_of(user), browser_of(user)
        signed_in = copy.deepcopy(browser.cookies)
        for name, uses in ROUTES.items():
            for method, target, allowed in uses:
                url = reverse(name, args=target and getattr(world, target)) + QUERIES.get(name, "")
                body = body_for(name, world.building[0]) if method == "post" else None
                options = {"format": "multipart"} if name == "api:attachment-list" else {}
                client = api if name.startswith("api:") else browser
                browser.cookies = copy.deepcopy(signed_in)  # some routes sign out
                with transaction.atomic():
                    response = getattr(client, method)(url, body, **options)
                    transaction.set_rollback(True)
                yield f"{method} {name}", allowed, response

    return visit


def is_let_in(response):
    assert response.status_code in (200, 201, 202, 302, 401, 403, 404, 405)
    return response.status_code < 400 and "/login/" not in response.get("Location", "")


def text_of(response):
    if "spreadsheet" in response["Content-Type"]:
        return ""
    if response.streaming:
        return response["Content-Disposition"]
    is_pdf = response["Content-Type"] == "application/pdf"
    return pdf_text(response.content) if is_pdf else response.text


def test_every_route_is_listed():
    assert set(route_names(get_resolver().url_patterns)) == set(ROUTES)


@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_each_role_reaches_what_it_should_and_no_more(walk, role):
    seen = ""
    for route, allowed, response in walk(role):
        assert is_let_in(response) == (role in allowed), f"{route}: {response.status_code}"
        seen += "" if " admin:" in route else text_of(response)
    assert [word for word in PRIVATE if word in seen] == (PRIVATE if role in INSIDERS else [])


@pytest.mark.parametrize("role", sorted(EVERYONE - {"admin"}))
def test_a_restricted_building_exists_only_for_insiders(walk, building, role):
    Building.objects.filter(pk=building.pk).update(restricted=True)
    pages = {route: text_of(response) for route, _, response in walk(role)}
    is_insider = role in INSIDERS
    assert any(building.name in text for text in pages.values()) == is_insider
    assert re.search(r"(\d) buildings?</h2>", pages["get map"])[1] == "12"[is_insider]
    assert ("amber" in pages["get clusters"]) == is_insider
    assert ("amber" in pages["get api:building-history"]) == is_insider
