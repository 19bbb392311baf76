import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from registry.numbers import Notation, write_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("6.64", 6.64),
        (" 6,64 ", 6.64),
        ("0,125", 0.125),
        ("1.044", 1.044),
        ("1 044,7", 1044.7),
        ("1\xa0044", 1044),
        ("1,044.7", 1044.7),
        ("1.044,7", 1044.7),
        ("1,044,000", 1044000),
        ("−1,5", -1.5),
        ("–1,5", -1.5),
        ("2,954E+03", 2954),
    ],
)
def test_usual_spellings(text, value):
    assert Notation().read(text) == value


@pytest.mark.parametrize("text", ["nan", "inf", "1_000", "1 2", "1,2,3", "5 kN", "0x10", "-", ""])
def test_other_text_is_refused(text):
    with pytest.raises(ValidationError, match="not a finite number"):
        Notation().read(text)


@pytest.mark.parametrize(
    ("text", "others", "separator", "value"),
    [
        ("1,044", ["6,64"], ";", 1.044),
        ("1.044", ["6.64"], ";", 1.044),
        ("1.044", [], ",", 1.044),
        ("2,954", ["1,044.7"], ",", 2954),
        ("2.954", ["1.044,7"], ";", 2954),
    ],
)
def test_the_rest_of_a_file_settles_a_doubtful_value(text, others, separator, value):
    assert Notation.of([text, *others], separator=separator).read(text) == value


@pytest.mark.parametrize(
    ("text", "others"),
    [("1,044", []), ("1.044", ["7"]), ("3.840", ["6,64"]), ("1,044", ["6,64", "7.5"])],
)
def test_without_evidence_it_is_asked_about(text, others):
    with pytest.raises(ValidationError, match="two ways"):
        Notation.of([text, *others], separator=";").read(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_what_is_written_reads_back(value):
    assert Notation().read(write_number(value)) == value
