"""Saves arrive late, twice, or from two places. No text may be overwritten unseen."""

import random

import pytest

from inspections.drafts import Stamp, discard_draft, open_draft, save_draft
from inspections.models import Draft, Survey
from tests.builders import finding, survey_post
from tests.stack import at_once


@pytest.fixture
def draft(building, people):
    return open_draft(building=building, inspector=people.inspector)


def save(draft, text, *stamp):
    return save_draft(draft=draft, document={"assumptions": text}, stamp=Stamp(*stamp))


def texts():
    return sorted(draft.document["assumptions"] for draft in Draft.objects.open())


def test_a_lost_reply_is_no_conflict_and_a_late_save_undoes_nothing(draft):
    save(draft, "one", 0, "phone", 1)
    assert save(draft, "three", 0, "phone", 3) == draft
    assert save(draft, "two", 0, "phone", 2) == draft
    assert texts() == ["three"]


def test_a_stale_writer_gets_one_separate_draft_however_often_it_saves(draft):
    save(draft, "desk", 0, "desk", 1)
    copies = {save(draft, f"phone {edit}", 0, "phone", edit) for edit in (1, 2, 3)}
    assert [copy.split_from for copy in copies] == [draft]
    assert texts() == ["desk", "phone 3"]


def test_what_was_typed_in_a_draft_discarded_elsewhere_is_kept(draft):
    discard_draft(draft)
    save(draft, "An hour in the basement", 0, "phone", 1)
    assert texts() == ["An hour in the basement"]


@pytest.mark.parametrize("seed", range(10))
def test_in_any_order_of_arrival_each_writers_last_text_survives(draft, seed):
    saves = [(writer, edit) for writer in "abc" for edit in (1, 2, 3)] * 2
    random.Random(seed).shuffle(saves)
    for writer, edit in saves:
        save(draft, f"{writer}{edit}", 0, writer, edit)
    assert texts() == ["a3", "b3", "c3"]


@pytest.mark.django_db(transaction=True)
def test_saves_that_race_all_survive(draft):
    at_once(*(lambda writer=writer: save(draft, writer, 0, writer, 1) for writer in "abcd"))
    assert texts() == list("abcd")


def test_late_work_on_a_filed_draft_becomes_a_correction_with_the_difference_shown(
    draft, people, browser_of
):
    client, url = browser_of(people.inspector), draft.get_absolute_url()
    client.post(url, survey_post())
    late = survey_post(findings=[finding("RF3")]) | {"writer": "phone", "edit": 1}
    page = client.get(client.post(f"{url}save/", late).json()["url"]).text
    assert Draft.objects.open().get().replaces == Survey.objects.get()
    assert "Finding 1 (added)" in page


@pytest.mark.parametrize("stamp", [{"revision": "²"}, {"edit": "9" * 30}, {"writer": "\x00" * 99}])
def test_an_odd_stamp_loses_nothing(draft, people, browser_of, stamp):
    post = survey_post(assumptions="Kept") | stamp
    reply = browser_of(people.inspector).post(f"{draft.get_absolute_url()}save/", post).json()
    assert Draft.objects.get(pk=reply["url"].split("/")[2]).document["assumptions"] == "Kept"
