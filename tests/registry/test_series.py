import io
from datetime import date

import pytest
from django.core.exceptions import ValidationError

from registry.tables import Column, Question
from registry.tables.series import MAX_FILE_BYTES, read_series, split_lines
from tests.workbooks import WRITERS, Failure, Hidden, xlsx

RESULTS = [Column("value", "Strength", ["stiprība", "reading"])]
PAIRS = [Column("tested", "Tested", ["r_e"]), Column("predicted", "Predicted", ["r_t"])]
READINGS = [Column("date", "Date", ["datums"]), Column("value", "Width")]
THREE = ["37.5", "31", "40.2"]
TWO_DAYS = ["2025-04-03 0.3", "2025-04-25 0.35"]


def read(content, columns=RESULTS, max_rows=10, **answers):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    dates = ["date"] if columns is READINGS else []
    return read_series(file, columns, dates=dates, max_rows=max_rows, answers=answers)


def values(content, columns=RESULTS, **answers):
    return [" ".join(row.values()) for row in read(content, columns, **answers).rows]


def asked(content, columns=RESULTS, **answers):
    with pytest.raises(Question) as question:
        read(content, columns, **answers)
    return question.value


@pytest.mark.parametrize(
    "text",
    [
        "37.5\n31\n40.2",
        "37,5\n31\n40,2\n",
        "37,5\n31\n\n40,2\n",
        '"37,5"\n31\n"40,2"',
        "Strength, MPa\n37,5\n31\n40,2",
        "Cores of 3 April\n\nfc\nMPa\n37,5\n31\n40,2",
        "Strength\nAge:;28\nNo;Strength\n1;37,5\n2;31\n3;40,2",
        "No,Strength\n1,37.5\n2,31\n3,40.2\n\nChecked by the laboratory",
        "A;37,5\nB;31\nC;40,2",
        "Cores\nN;37,5\nS;31\nV;40,2",
        "37.5 MPa\n31MPa\n40.2 N/mm²",
        "No;Stiprība\n1;37,5\n2;31\n3;-\n4;40,2\n5;",
        "No;Strength\n1;37,5\n2;31\n3;40,2\nMean;36,2\nStd. dev.;4,7\nn;3\nV, %;13",
        "Nr.;Vieta;Stiprība\n1;a;37,5\n2;b;31\n3;c;40,2\n;Vidējā vērtība, MPa:;36,2",
        "37,5\n31\n40,2\nMean: 36,2",
    ],
)
def test_one_column_of_results(text):
    assert values(text) == THREE


@pytest.mark.parametrize("write", WRITERS)
def test_workbooks_with_date_cells(write):
    rows = [[date(2025, 4, 3), 0.3], [date(2025, 4, 25), 0.35]]
    assert values(write({"A": rows}), READINGS) == TWO_DAYS
    titled = [["Gauge", 4], [], ["Datums", "Width [mm]"], *rows, ["Max", 0.35]]
    series = read(write({"About": [["Invented"]], "A": titled}), READINGS)
    assert [" ".join(row.values()) for row in series.rows] == TWO_DAYS
    assert series.units == {"value": "mm"}
    assert "Max 0.35" in series.notes[-1]


@pytest.mark.parametrize(
    "text",
    [
        "2025-04-03,0.3\n2025-04-25,0.35",
        "0,3\t3.4.2025.\n0,35\t25.4.2025.",
        "When;Time;Gap\n03/04/2025;9:00;0,3\n25/04/2025;9:30;0,35",
        "Date,Width,Note\n4/3/2025,0.3,mean of three\n4/25/2025,0.35,max",
    ],
)
def test_dated_readings(text):
    assert values(text, READINGS) == TWO_DAYS


@pytest.mark.parametrize(
    ("text", "key", "answer", "expected"),
    [
        ("1;37,5\n2;31\n3;40,2", "column_value", "[B]", THREE),
        ("Reading;fc\n1;37,5\n2;31\n3;40,2", "column_value", "fc", THREE),
        ("Strength;Strength\n30;37,5\n25;31", "column_value", "Strength [B]", THREE[:2]),
        ("1,37\n2,31", "commas", "numbers", ["1.37", "2.31"]),
        ("Size,Strength\n100,37\n100,31", "commas", "columns", ["37", "31"]),
        ("Strength, cores\n37,5\n31,0", "commas", "numbers", THREE[:2]),
        ("1,044\n1,120", "comma", "thousands", ["1044", "1120"]),
        ("37,5;\n31;min\n40,2;", "labelled_rows", "read", THREE),
        ("Kreisā;37,5\nVidējā;31\nLabā;40,2", "labelled_rows", "read", THREE),
        ("A;37,5\nB;31\nC;40,2\nMean;36,2\nf_is;29", "rows_under_summary", "skip", THREE),
        ("37,5\n31\n40,2\n\n36,2\n4,7", "last_rows", "skip", THREE),
        ("37,5\n31\n40,2\n36,233", "last_rows", "skip", THREE),
        (xlsx({"A": [[37.5], Hidden([31]), [40.2]]}), "hidden_rows", "read", THREE),
        (xlsx({"A": [["Strength"], [1]], "B": [[37.5]]}), "sheet", "B", THREE[:1]),
    ],
    ids=lambda value: "workbook" if isinstance(value, bytes) else None,
)
def test_what_is_ambiguous_is_asked(text, key, answer, expected):
    question = asked(text)
    assert (question.key, answer in question.options) == (key, True)
    assert values(text, **{key: answer}) == expected


def test_a_result_that_equals_the_mean_by_chance_is_a_result():
    assert values("30\n34\n32") == ["30", "34", "32"]


def test_pairs_are_never_matched_by_their_order():
    assert asked("100,95\n120,118", PAIRS).key == "column_tested"
    assert values("100,95\n120,118", PAIRS, column_tested="[B]") == ["95 100", "118 120"]
    series = read("r_t;r_e\n95;100", PAIRS)
    assert (series.rows, series.units) == ([{"tested": "100", "predicted": "95"}], {})


def test_day_or_month_is_asked_unless_another_row_settles_it():
    text = "03/04/2025;0,3\n05/04/2025;0,4"
    assert asked(text, READINGS).options == {"day": "3 April 2025", "month": "4 March 2025"}
    assert values(text, READINGS, date_order="month") == ["2025-03-04 0.3", "2025-05-04 0.4"]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Date;Width, mm/m\n3.4.2025;1", "mm/m"),
        ("Date;Gap (in)\n3.4.2025;1", "in"),
        ("Date;Width\n;cm\n3.4.2025;1", "cm"),
        ("Date;Width;Unit\n3.4.2025;1;µm", "µm"),
        ("3.4.2025;1 mrad", "mrad"),
    ],
)
def test_the_unit_is_reported(text, unit):
    assert read(text, READINGS).units == {"value": unit}


@pytest.mark.parametrize(
    ("content", "columns", "cause"),
    [
        ("3O.5\n31\n40.2", RESULTS, "Row 1, column “[A]”: “3O.5” is not"),
        ("Strength, MPa\n37,5\n31,1x\n40,2", RESULTS, "Row 3, column “Strength, MPa”"),
        ("37.5\n31\n\n<5", RESULTS, "Row 4"),
        ("about 37\n31", RESULTS, "Row 1"),
        ("1" * 101, RESULTS, "too long"),
        ("1e999", RESULTS, "not a finite number"),
        ("Strength, MPa\n37.5\n31 kPa", RESULTS, "one unit"),
        ("Strength", RESULTS, "No rows of values"),
        ("31.5\n" * 11, RESULTS, "more than 10 rows"),
        ("1" * (MAX_FILE_BYTES + 1), RESULTS, "larger than"),
        (xlsx({"A": [[Failure("#DIV/0!")], [31]]}), RESULTS, "spreadsheet error"),
        ("0.3\n0.4", READINGS, "no column for “Date”"),
        ("Date,Width\n2025-04-03,0,35", READINGS, "more values than"),
        ("Date;Width\n3.4.2025;0,3\n\n4.4.2025;", READINGS, "Row 4, column “Width”: The cell is"),
        ("Date;Width\n31.4.2025;0,3", READINGS, "Row 2, column “Date”: There is no such day"),
        ("25/04/2025;1\n04/26/2025;2", READINGS, "Row 1 has the day first"),
        (xlsx({"A": [[date(2025, 3, 4), 1], ["25/04/2025", 3]]}), READINGS, "swapped"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_refusal_names_its_cause(content, columns, cause):
    with pytest.raises(ValidationError) as refusal:
        read(content, columns)
    assert not isinstance(refusal.value, Question)
    assert cause in " ".join(refusal.value.messages)


def test_a_summary_does_not_count_towards_the_limit():
    assert values("A;37,5\nB;31\nC;40,2\nMean;36,2", max_rows=3) == THREE


def split(text, columns):
    rows = split_lines(text, columns, dates=["date"])
    return ["|".join(row[name] for name in columns) for row in rows]


ONE, TWO, DATED = ["value"], ["tested", "predicted"], ["date", "value"]


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("37,5\r\n\n31; 40,2\t38;", ONE, ["37,5", "31", "40,2", "38"]),
        (
            "37.5, 31, 40.2\n37,5 31,0\n1.5,2.5",
            ONE,
            ["37.5", "31", "40.2", "37,5", "31,0", "1.5", "2.5"],
        ),
        ("1 044,5\n1\xa0250\n1,044\nabout 3", ONE, ["1 044,5", "1\xa0250", "1,044", "about 3"]),
        (
            "100,5 200,5\n100 200\n1.5,2\n1 250;3",
            TWO,
            ["100,5|200,5", "100|200", "1.5|2", "1 250|3"],
        ),
        ("2025-04-03 0,35\n3.4.2025,-1", DATED, ["2025-04-03|0,35", "3.4.2025|-1"]),
        ("April 3, 2025, 0.3\n3.4.2025 9:30 2", DATED, ["April 3, 2025|0.3", "3.4.2025 9:30|2"]),
        ("2025. gada 3. aprīlis 0,3\nsoon 1", DATED, ["2025. gada 3. aprīlis|0,3", "soon|1"]),
    ],
)
def test_typed_lines(text, columns, expected):
    assert split(text, columns) == expected


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("370 380 390", ONE),
        ("370,380,390", ONE),
        ("37, 5", ONE),
        pytest.param("1" * 101, ONE, id="long"),
        ("1\t37,5\n2\t31", ONE),
        ("37,5", TWO),
        ("1 044", TWO),
        ("1,5,2", TWO),
        ("1 100 95", TWO),
        ("1,100.5,95.2", TWO),
        ("1;100;95", TWO),
        ("2025-04-03,0,35", DATED),
        ("3 April 2025", DATED),
    ],
)
def test_a_line_that_is_in_doubt_is_named(text, columns):
    with pytest.raises(ValidationError, match="Line 2"):
        split(f"\n{text}", columns)
