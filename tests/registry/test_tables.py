import contextlib
import csv
import io
import random
import zipfile
from datetime import date

import pytest
import xlsxwriter
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from registry.tables import Column, Layout, Limits, Question, Table, UnclearColumns, encodings
from registry.tables.writing import as_csv, as_xlsx
from tests.workbooks import WRITERS, ods, xlsx


class Samples(Layout):
    limits = Limits(file_bytes=2**20, unpacked_bytes=2**30, rows=1000)
    columns = [Column("sample", "Sample", ["paraugs"]), Column("strength", "Strength")]

    def missing(self, present):
        return [column.name for column in self.columns if column.name not in present]


HEADINGS = ["Sample", "Strength, MPa"]
TABLE = [HEADINGS, ["Ķieģelis", 12.5]]
words = st.text("abāžЖ ,;|\"'=+-@<&_x0", min_size=1).map(lambda text: f"{text}e".strip())


def open_table(content, **answers):
    return Table(io.BytesIO(content), Samples(), answers)


def read(content, **answers):
    table = open_table(content, **answers)
    table.assign()
    return [[row.cells["sample"], row.cells["strength"]] for row in table.rows()]


def edited(content, member, old, new):
    source, result = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            part = source.read(name)
            assert name != member or old in part
            archive.writestr(name, part.replace(old, new) if name == member else part)
    return result.getvalue()


@given(
    st.lists(st.tuples(words, st.integers(1, 99).map(str)).map(list), min_size=1, max_size=8),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([32, 36, 100_000]),
)
def test_text_reads_back_however_it_is_saved_and_cut(rows, separator, encoding, end, chunk):
    rows = [[f"n{name}", value] for name, value in rows]
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=separator, lineterminator=end).writerows([HEADINGS, *rows])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(encodings, "CHUNK_BYTES", chunk)
        table = open_table(text.getvalue().encode(encoding))
        found = [[row.number, *row.cells.values()] for row in table.rows()]
    assert found == [[number, *row] for number, row in enumerate(rows, start=2)]


@pytest.mark.parametrize("write", WRITERS)
@settings(max_examples=15)
@given(st.lists(st.tuples(words, st.floats(-1e9, 1e9)), min_size=1, max_size=5))
def test_a_workbook_reads_as_an_independent_reader_has_it(write, rows):
    content = write({"Tests": [HEADINGS, *rows]})
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    for ours, theirs in zip(read(content), sheet.to_python()[1:], strict=True):
        assert (ours[0], float(ours[1])) == (theirs[0], pytest.approx(theirs[1], rel=1e-14))


@pytest.mark.parametrize("write", WRITERS)
def test_the_table_is_found_on_a_later_sheet_under_a_title(write):
    rows = [["Invented tests"], [], ["", "STRENGTH", "Paraugs"], ["", 7, date(1972, 9, 1)]]
    table = open_table(write({"Cover": [["Report", 2024], ["By", "us"]], "Data": rows}))
    (row,) = table.rows()
    assert (row.number, row.cells) == (4, {"strength": "7", "sample": "1972-09-01"})


@pytest.mark.parametrize("write", WRITERS)
def test_two_sheets_that_fit_are_asked_about(write):
    content = write({"Old": TABLE, "New": [HEADINGS, ["Core", 30]]})
    with pytest.raises(Question) as asked:
        read(content)
    assert list(asked.value.options) == ["Old", "New"]
    assert read(content, sheet="New") == [["Core", "30"]]
    with pytest.raises(ValidationError, match="The sheets are: Old, New"):
        read(content, sheet="Newer")


@pytest.mark.parametrize(
    ("value", "code", "cell"),
    [
        (0.4, 9, "40%"),
        (0.4, "[Red]0.0 %;-0.0 %", "40%"),
        (40, '0"%"', "40"),
        (40, r"0\%", "40"),
        (6.5, '0.0 "kN/m"', "6.5"),
        (6.5, "0.00E+00", "6.5"),
        (45419, "d-mmm", "2024-05-07"),  # what a spreadsheet makes of a typed 7.5
        ("=0.1*4", 9, "#FORMULA!"),
    ],
)
def test_a_number_format_says_what_a_cell_means(value, code, cell):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Sample", "A"])
        sheet.write(0, 1, "Strength")
        sheet.write(1, 1, value, book.add_format({"num_format": code}))
    assert read(content.getvalue()) == [["A", cell]]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Ķieģeļu mūris", "cp1257"), ("Кирпичная стена", "cp1251"), ("Stütze Café", "cp1252")],
)
def test_a_code_page_is_told_by_its_letters(name, encoding):
    assert read(f"Sample;Strength\n{name};1".encode(encoding)) == [[name, "1"]]


@pytest.mark.parametrize(
    ("name", "encoding"), [("Poutre à côté", "windows-1252"), ("Ķieģeļu mūris", "cp775")]
)
def test_other_letters_are_asked_about(name, encoding):
    content = f"Sample;Strength\n{name};1".encode(encoding)
    with pytest.raises(Question) as asked:
        read(content)
    assert name.split()[-1] in asked.value.options[encoding]
    assert read(content, encoding=encoding) == [[name, "1"]]


def test_a_code_page_is_noticed_far_down_the_file():
    content = "Sample;Strength\n" + f"{'a' * 400};1\n" * 900 + "Mūris;2"
    assert read(content.encode("cp1257"))[-1] == ["Mūris", "2"]


def test_unknown_headings_can_be_matched_and_no_row_is_taken_for_them():
    table = open_table(b"Title\nProbe;Wert\nA;1\nB;2")
    with pytest.raises(UnclearColumns):
        table.assign()
    table.assign({"Probe": "sample", "Wert": "strength"})
    assert [row.cells["sample"] for row in table.rows()] == ["A", "B"]

    table = open_table(b"A;1;x\nB;2;y")
    table.assign({"[A]": "sample", "[B]": "strength"})
    assert [(row.cells["sample"], row.fault) for row in table.rows()] == [("A", ""), ("B", "")]


SHEET = "xl/worksheets/sheet1.xml"
ROW, CELL = b"<table:table-row>", b'<table:table-cell office:value-type="float"'
REPEATED_ROW = b'<table:table-row table:number-rows-repeated="999999999">'
HOSTILE = {
    "zip bomb": (xlsx, SHEET, b"<sheetData>", b"<sheetData>" + b" " * 2**24, "unpacks to more"),
    "entities": (
        xlsx,
        SHEET,
        b"<worksheet",
        b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet',
        "damaged",
    ),
    "far cell": (xlsx, SHEET, b'r="B2"', b'r="XFD2"', "Row 2 has a value beyond column 500"),
    "lost string": (xlsx, SHEET, b"<v>2</v>", b"<v>99</v>", "damaged"),
    "repeated rows": (ods, "content.xml", ROW, REPEATED_ROW, "repeated more than"),
    "repeated cells": (
        *(ods, "content.xml", CELL),
        *(CELL + b' table:number-columns-repeated="999999999"', "beyond column 500"),
    ),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_workbook_that_would_fill_the_memory_is_refused(name):
    write, member, old, new, message = HOSTILE[name]
    with pytest.raises(ValidationError, match=message):
        read(edited(write({"Tests": TABLE}), member, old, new))


def test_empty_space_in_a_sheet_costs_nothing():
    end = b"</table:table>"
    padding = REPEATED_ROW + b'<table:table-cell table:number-columns-repeated="16384"/>'
    padded = edited(ods({"A": TABLE}), "content.xml", end, padding + b"</table:table-row>" + end)
    far = edited(xlsx({"A": TABLE}), SHEET, b'<row r="2"', b'<row r="1048576"')
    assert read(padded) == read(far) == [["Ķieģelis", "12.5"]]


@pytest.mark.parametrize("write", WRITERS)
def test_a_damaged_workbook_never_crashes_the_reader(write):
    rng, whole = random.Random(4), write({"Tests": TABLE})
    for _ in range(150):
        content = bytearray(whole[: rng.choice([len(whole)] * 3 + [rng.randrange(9, len(whole))])])
        content[rng.randrange(4, len(content))] = rng.randrange(256)
        with contextlib.suppress(ValidationError):
            read(bytes(content))


@settings(max_examples=30)
@given(st.lists(words.map(lambda text: text.replace('"', "")), min_size=1, max_size=5))
def test_what_is_written_cannot_run_and_reads_back(names):
    rows = [[name.strip(), "-1.5"] for name in names]
    text = b"".join(as_csv(HEADINGS, rows))
    lines = csv.reader(text.decode("utf-8-sig").splitlines())
    assert not any(line[0].startswith(tuple("=+-@")) for line in lines)
    assert read(text) == rows
    book = zipfile.ZipFile(io.BytesIO(as_xlsx(HEADINGS, rows, text_columns=[0])))
    assert b"<f>" not in book.read(SHEET)
