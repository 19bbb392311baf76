import pytest

from inspections.drafts import add_elements, open_draft
from tests.builders import VALMIERA_CSV, filed
from tests.registry.test_import_pages import send, upload

HEADINGS = "name;W;G;Q;R0;wear"


@pytest.fixture
def draft(building, people):
    return open_draft(building=building, inspector=people.inspector)


@pytest.fixture
def client(people, browser_of):
    return browser_of(people.inspector)


def load(client, draft, content):
    return upload(client, content, f"/drafts/{draft.pk}/elements/import/")


def elements(draft):
    draft.refresh_from_db()
    return draft.document.get("elements", [])


def test_a_clean_file_takes_an_upload_and_a_confirmation(client, draft):
    add_elements(draft=draft, rows=[{"name": "roof slabs"}, {"name": "Lintels"}])
    preview = load(client, draft, VALMIERA_CSV.read_text())
    assert ("replaces the draft’s row" in preview.text, len(elements(draft))) == (True, 2)
    page = send(client, preview, "confirm/")
    assert page.redirect_chain[-1][0] == f"{draft.get_absolute_url()}#stage-2"
    assert ("13 element types were loaded" in page.text, len(elements(draft))) == (True, 14)


def test_a_row_with_a_bad_value_goes_into_the_draft_as_typed(client, draft):
    preview = load(client, draft, f"{HEADINGS}\nSlab;1;2,5;3;9;40\nBeam;1;2;3;about 4;#REF!")
    assert [remark[0] for remark in preview.context["page"][0].remarks] == ["R0", "wear"]
    assert "1 row has errors" in send(client, preview, "confirm/").text
    slab, beam = elements(draft)
    assert (slab["permanent_load"], beam["resistance"]) == ("2.5", "about 4")


def test_each_doubt_is_asked_in_turn(client, draft):
    page = load(client, draft, f"{HEADINGS}\nSlab;1;200;300;1,044;40%\nBeam;1;2;3;9;1")
    assert "Row 2, column “R0”: “1,044”" in page.text
    page = send(client, page, answer="thousands")
    assert "Does 1 mean 100% or 1%?" in page.text
    send(client, send(client, page, answer="fractions"), "confirm/")
    slab, beam = elements(draft)
    assert (slab["resistance"], beam["wear_percent"]) == ("1044", "100")


def test_a_misspelt_heading_leads_to_matching(client, draft):
    page = load(client, draft, f"{HEADINGS};cov_resistence\nSlab;1;2;3;9;40;0,3")
    assert "Is it “cov_resistance”?" in page.text


def test_a_table_too_long_for_the_draft_adds_nothing(client, draft):
    add_elements(draft=draft, rows=[{"name": f"Type {number}"} for number in range(245)])
    page = send(client, load(client, draft, VALMIERA_CSV.read_text()), "confirm/")
    assert ("more than 250 rows" in page.text, len(elements(draft))) == (True, 245)


def test_a_draft_filed_meanwhile_takes_nothing(client, draft, people):
    preview = load(client, draft, VALMIERA_CSV.read_text())
    draft.survey = filed(draft.building, people.inspector)
    draft.save()
    assert (send(client, preview, "confirm/").status_code, elements(draft)) == (404, [])
