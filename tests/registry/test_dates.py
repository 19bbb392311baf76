from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.dateformat import format as written

from registry.dates import read_date


@pytest.mark.parametrize(
    "text",
    [
        "2025-04-03",
        " 2025/4/3 ",
        "2025.04.03.",
        "20250403",
        "2025-04-03T23:30:00.123+03:00",
        "2025-04-03 14:30",
        "3.4.2025.",
        "03. 04. 2025. g.",
        "03.04.2025 plkst. 14.30",
        "Thu 03.04.2025",
        "3 April 2025",
        "03-Apr-2025",
        "Thursday, April 3rd, 2025 at 2:30 PM",
        "2025. gada 3. aprīlis",
        "2025.g. 3.aprīlī",
        "ceturtdiena, 2025. gada 3. apr.",
    ],
)
def test_usual_spellings(text):
    assert read_date(text) == date(2025, 4, 3)


@pytest.mark.parametrize("language", ["en", "lv"])
def test_every_month_as_django_names_it(language):
    days = [date(2024, month, 29) for month in range(1, 13)]
    with translation.override(language):
        for pattern in ("j F Y", "M j, Y", "Y. j. E"):
            assert [read_date(written(day, pattern)) for day in days] == days


def test_a_slash_is_read_where_only_one_order_is_possible():
    assert read_date("25/04/2025") == read_date("4/25/2025") == date(2025, 4, 25)
    assert read_date("04/04/2025") == date(2025, 4, 4)
    assert read_date("03/04/2025", first="month") == date(2025, 3, 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2025", "Write 2025-04-03 or 2025-03-04"),
        ("3-4-2025 10:00", "two ways"),
        ("03.04.25", "four digits"),
        ("3-Apr-25", "four digits"),
        ("29.02.2025", "no such day"),
        ("04.25.2025", "no such day"),
        ("0/4/2025", "no such day"),
        ("3.4.0225", "between 1900 and 2100"),
        ("45750", "format the column as dates"),
        ("April 2025", "not a date"),
        ("3 Marathon 2025", "not a date"),
        ("2025-04-03 0.35", "not a date"),
        ("", "not a date"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(ValidationError) as refusal:
        read_date(text)
    assert cause in refusal.value.messages[0]
