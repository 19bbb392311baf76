import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from inspections import old_code
from inspections.forms.elements import ElementForm
from inspections.forms.quantities import for_cell
from inspections.models import ElementRole
from registry.numbers import Notation
from reliability import OLD_LOAD_FACTORS, TYPICAL_WEIGHTS
from tests.builders import SLAB

RECORD = "precast=3.44; finishes=3.2; imposed=10"


def cleaned(**changes):
    form = ElementForm(SLAB | changes)
    assert form.is_valid(), form.errors
    return form.cleaned_data


@pytest.mark.parametrize(
    ("resistance", "kept"),
    [("26.59", RECORD), ("26,5920", RECORD), ("26.6", ""), ("26.58", ""), ("30", "")],
)
def test_the_record_of_an_estimate_goes_when_the_number_changes(resistance, kept):
    assert cleaned(resistance=resistance, estimated_from=RECORD)["estimated_from"] == kept


@pytest.mark.parametrize("text", ["yes", "wind=1", "snow=-1", "snow=1; snow=2", "snow=1,044", ";"])
def test_a_record_that_cannot_be_read_is_refused(text):
    assert list(ElementForm(SLAB | {"estimated_from": text}).errors) == ["estimated_from"]


@given(st.dictionaries(st.sampled_from(list(OLD_LOAD_FACTORS)), st.floats(1e-3, 1e9), min_size=1))
def test_what_the_helper_writes_is_taken_as_an_estimate(loads):
    with translation.override("lv"):
        resistance = for_cell(old_code.rounded_resistance(loads))
    record = cleaned(resistance=resistance, estimated_from=old_code.write_loads(loads))
    assert old_code.read_loads(record["estimated_from"]) == loads


@given(st.integers(1, 10**6), st.sampled_from(["lv", "en-gb"]))
def test_a_helper_s_number_can_be_read_in_only_one_way(thousandths, language):
    with translation.override(language):
        text = for_cell(thousandths / 1000)
    assert Notation(decimal_mark=None).read(text) == thousandths / 1000


@pytest.mark.parametrize("text", ["extended", " EXTENDED ", "Paplasinats"])
def test_a_choice_may_be_written_as_in_a_spreadsheet(text):
    assert cleaned(knowledge_level=text)["knowledge_level"] == "extended"


def test_a_wrong_choice_is_refused_and_stays_in_the_form():
    form = ElementForm(SLAB | {"knowledge_level": "<good>"})
    assert "limited, extended, full" in form.errors["knowledge_level"][0]
    assert '<option value="&lt;good&gt;" selected>' in str(form["knowledge_level"])


def test_every_role_but_the_truss_has_a_typical_range():
    assert set(ElementRole.values) ^ set(TYPICAL_WEIGHTS) == {"roof_truss"}
