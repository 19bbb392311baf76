from rest_framework.test import APIClient

from registry.models import ApiToken, Building, User
from tests.builders import filed


def status_with(secret):
    return APIClient().get("/api/v1/surveys/", HTTP_AUTHORIZATION=f"Bearer {secret}").status_code


def test_a_token_is_shown_once_stored_hashed_and_works_until_revoked(people, browser_of):
    client = browser_of(people.agency)
    secret = client.post("/account/tokens/", {"name": "Mirror"}).context["secret"]
    token = ApiToken.objects.get()
    assert secret not in client.get("/account/tokens/").text + str(vars(token))
    assert status_with(secret) == 200
    client.post(f"/account/tokens/{token.pk}/revoke/")
    assert status_with(secret) == 401


def test_a_deactivated_person_has_no_working_token(people):
    secret = ApiToken.objects.issue(user=people.agency, name="Mirror")
    User.objects.update(is_active=False)
    assert status_with(secret) == 401


def test_a_person_changes_their_password(people, browser_of):
    people.owner.set_password("the old one")
    people.owner.save()
    new = dict.fromkeys(["new_password1", "new_password2"], "a much better one")
    browser_of(people.owner).post("/account/password/", {"old_password": "the old one", **new})
    assert User.objects.get(pk=people.owner.pk).check_password("a much better one")


def test_the_admin_adds_a_person_with_a_role_and_insists_on_an_organisation(people, browser_of):
    client, url = browser_of(people.admin), "/admin/registry/user/add/"
    values = {"username": "new", "role": "owner", "usable_password": "true"}
    values |= dict.fromkeys(["password1", "password2"], "a long enough one")
    assert "must belong to an organisation" in client.post(url, values).text
    client.post(url, values | {"organisation": people.owner.organisation_id})
    assert User.objects.get(username="new").role == "owner"


def test_the_admin_cannot_delete_a_surveyed_building(building, people, browser_of):
    filed(building, people.inspector)
    url = f"/admin/registry/building/{building.pk}/delete/"
    assert "protected" in browser_of(people.admin).post(url, {"post": "yes"}).text
    assert Building.objects.exists()
