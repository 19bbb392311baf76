import io
import re

import pytest
from django.core.exceptions import ValidationError

from inspections.element_files import read_element_file
from tests.builders import VALMIERA_CSV

CLEAN = VALMIERA_CSV.read_text().replace("Roof slabs", "Jumta plātnes")
HEADING, BODY = CLEAN.split("\n", 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
LATVIAN_HEADING = (
    "Elements;Skaits;Sabrukuma tilpums;Pastāvīgā slodze;Mainīgā slodze;Nestspēja;Nolietojums, %"
)
LATVIAN = f"Ēkas elementi, 2018;;\n;;\n{LATVIAN_HEADING}\n{EUROPEAN.split(maxsplit=1)[1]};;;;;;\n"


def read(content):
    return read_element_file(io.BytesIO(content.encode() if isinstance(content, str) else content))


def cells(content):
    return [row.cells for row in read(content).rows]


VARIANTS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Latvian Excel": LATVIAN.replace("\n", "\r\n").encode("cp1257"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=;\n" + EUROPEAN,
    "padding": CLEAN.replace(",", " , "),
    "empty rows": CLEAN.replace("\n", "\n\n"),
    "headings in capitals": HEADING.upper().replace("_", " ") + "\n" + BODY,
    "columns reversed": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "percent signs": HEADING + "\n" + BODY.replace("\n", " %\n"),
    "spaced thousands": EUROPEAN.replace("1044", "1\xa0044").replace("2954", "2 954"),
    "comma thousands": CLEAN.replace("1044.7", '"1,044.7"').replace("2954", '"2,954"'),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_file_reads_the_same_however_it_was_saved(name):
    assert cells(VARIANTS[name]) == cells(CLEAN)
    assert cells(CLEAN)[11]["name"] == "Jumta plātnes"


def test_an_assumed_code_page_and_an_unused_column_are_reported():
    notes = read(CLEAN.replace("\n", ",remarks\n").encode("cp1257")).notes
    assert "windows-1257" in notes[0]
    assert "“remarks” was not used" in notes[1]


FRACTIONS = re.sub(r",(\d\d)\n", r",0.\1\n", CLEAN)
NOTED = CLEAN.replace("\n", ",seen\n")
REFUSALS = {
    "empty": ("", "empty"),
    "only headings": (HEADING, "no rows"),
    "no headings": (BODY, "No row of known column headings"),
    "workbook": (b"PK\x03\x04rest", "Save the table as CSV"),
    "binary": (b"\x89PNG\r\n\x1a\n\x00\x00\x81", "not text"),
    "too large": (CLEAN + " " * 2**20, "larger than 1.0"),
    "too long": (CLEAN + BODY * 20, "more than 250 rows"),
    "no wear column": (re.sub(r",[^,]*\n", "\n", CLEAN), "missing: wear_percent"),
    "twin columns": (CLEAN.replace("count", "wear"), "mean the same"),
    "misspelt column": (CLEAN.replace("count", "cov_resistence"), "Is it “cov_resistance”"),
    "unquoted decimal comma": (CLEAN.replace("26.58,40", "26,58,40"), "Row 2 has more values"),
    "cell left out": (CLEAN.replace("12,1,6.64", "1,6.64"), "Row 2 has 6 of the 7 cells"),
    "doubtful comma": (CLEAN.replace("2954", '"2,954"'), "Row 3, column “resistance”.*two ways"),
    "open quote": (NOTED.replace("40,seen", '40,"seen', 1), "Row 2 has a quotation mark"),
    "two stray quotes": (NOTED.replace("40,seen", '40,"seen'), "Row 2 has a quotation mark"),
    "one percent sign": (FRACTIONS.replace("0.10", "0%"), "Does 0.4 mean"),
    "wear as fractions": (FRACTIONS, "Does 0.4 mean 40% or 0.4%"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_names_its_cause(name):
    content, message = REFUSALS[name]
    with pytest.raises(ValidationError, match=message):
        read(content)


def test_the_symbols_of_the_report_are_known_headings():
    (row,) = cells("Element type,W,G,Q,R0,Wear,V_R\nSlab,1,100,20,200,10,0.35")
    assert (row["resistance"], row["cov_resistance"], len(row)) == ("200", "0.35", 7)


def test_a_percent_sign_settles_a_small_wear():
    assert cells(re.sub(r"(\d)\n", r"\1%\n", FRACTIONS))[0]["wear_percent"] == "0.4"
