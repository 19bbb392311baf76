import io
import re

import pytest
from django.core.exceptions import ValidationError

from inspections.element_files import read_element_file
from inspections.element_layout import MAX_FILE_BYTES
from registry.tables import Question
from tests.builders import VALMIERA_CSV
from tests.workbooks import WRITERS, Failure, Hidden, Merged, Percent

CLEAN = VALMIERA_CSV.read_text().replace("Roof slabs", "Jumta plātnes")
HEADING, BODY = CLEAN.split("\n", 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
LATVIAN_HEADING = (
    "Elements;Skaits;Sabrukuma tilpums;Pastāvīgā slodze;Mainīgā slodze;Nestspēja;Nolietojums, %"
)
LATVIAN = f"Ēkas elementi, 2018;;\n;;\n{LATVIAN_HEADING}\n{EUROPEAN.split(maxsplit=1)[1]};;;;;;\n"


def read(content, **answers):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return read_element_file(file, answers)


def cells(content, **answers):
    return [row.cells for row in read(content, **answers).rows]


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
    "total and signature": CLEAN + "Total,77,211.9,,,,\n\nJ. Paraugs\nDate:,2018-10-31\n",
    "an engineer's signature": CLEAN + "Būvinženieris:,J. Paraugs,sert. Nr. 0-0000,,,,\n",
    "marks of no width": CLEAN.replace("26.58", "\u200b26.58\u200e") + f"\ufeff{HEADING}",
    "empty remarks left off": f"{HEADING},Notes\n" + BODY.replace(",40\n", ",40,cracked\n"),
    "numbers marked as text": CLEAN.replace(",40", ",'40"),
    "row of units": f"{HEADING}\n,-,-,-,-,-,%\n{BODY}",
    "row of dashes": f"{HEADING}\n,-,-,-,-,-,-\n{BODY}",
    "numbered columns": f"{HEADING}\n1,2,3,4,5,6,7\n{BODY}",
    "units, then numbered columns": f"{HEADING}\n,pcs,-,,,,%\n1,2,3,4,5,6,7\n{BODY}",
    "lettered and numbered columns": f"{HEADING}\nA,1,2,3,4,5,6\n{BODY}",
    "symbols under the headings": f"{HEADING}\n,n,V,Gk,Qk,R0,Δ\n{BODY}",
    "a group over two columns": (
        f"Elements,Skaits,Sabrukuma tilpums,Slodze,,Nestspēja,Δ\n,,,pastāvīgā,mainīgā,,\n{BODY}"
    ),
    "symbols under fewer words": f"Element,,,Loads,,,\n,Count,Collapse volume,G,Q,R,Wear\n{BODY}",
    "a line of details above": f"Name:,Invented hall,,,,,\n{CLEAN}",
    "an engineer's English": (
        f"Member,Qty,Collapse volume (units),Dead load Gk,Live load,Capacity,Wear in %\n{BODY}"
    ),
    "an engineer's Latvian": (
        "Konstrukcija;Daudzums;Nosacītais sabrukuma tilpums, m³;Raksturīgā pašsvara slodze;"
        f"Lietderiga slodze, Qk;Nestspēja, R;Nolietojums procentos\n{EUROPEAN.split(maxsplit=1)[1]}"
    ),
    "a weight in kilograms": f"{HEADING},Weight (kg)\n" + BODY.replace("\n", ",300\n"),
    "a sum of the loads": f"{HEADING},Total load\n" + BODY.replace("\n", ",300\n"),
    "headings again": CLEAN.replace("Jumta", f"{HEADING}\nJumta"),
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
    "workbook": (b"PK\x03\x04rest", "damaged"),
    "binary": (b"\x89PNG\r\n\x1a\n\x00\x00\x81", "not text"),
    "too large": (CLEAN + " " * MAX_FILE_BYTES, "larger than 10.0"),
    "too long": (CLEAN + BODY * 20, "more than 250 rows"),
    "no wear column": (re.sub(r",[^,]*\n", "\n", CLEAN), "missing: wear_percent"),
    "twin columns": (CLEAN.replace("count", "wear"), "mean the same"),
    "misspelt column": (CLEAN.replace("count", "cov_resistence"), "Is it “cov_resistance”"),
    "unquoted decimal comma": (CLEAN.replace("26.58,40", "26,58,40"), "Row 2 has more values"),
    "cell left out": (CLEAN.replace("12,1,6.64", "1,6.64"), "Row 2 has 6 of the 7 cells"),
    "doubtful comma": (CLEAN.replace("2954", '"2,954"'), "Row 3, column “resistance”.*two ways"),
    "open quote": (NOTED.replace("40,seen", '40,"seen', 1), "Row 2 has a quotation mark"),
    "two stray quotes": (NOTED.replace("40,seen", '40,"seen'), "Row 2 has a quotation mark"),
    "two units": (
        CLEAN.replace("resistance", "resistance (N)").replace("t_load", "t_load [kN]"),
        "in one unit",
    ),
    "two units above the headings": (f',,,"Loads, t",,"Resistance, kN",\n{CLEAN}', "in one unit"),
    "two units in a row": ("name;W;G;Q;R0;wear\nA;1;2 t;3 t;90 kN;40", "row 2 has t, kN"),
    "a row's own unit": ("name;W;G;Q;R0, kN;wear;unit\nA;1;2;3;90;40;t", "row 2 has t, kN"),
    "results beside inputs": (f"{HEADING},β\n" + BODY.replace("\n", ",3\n"), "Use only one"),
    "one wear as a fraction": (CLEAN.replace(",40", ",0.4", 1), "Row 2.*Does 0.4 mean"),
    "a cell and the remark left out": (
        NOTED.replace("seen", "Notes", 1).replace("26.58,40,seen", "40,"),
        "Row 2 has 7 of the 8",
    ),
    "a further load": (f"{HEADING},Snow load\n" + BODY.replace("\n", ",3\n"), "further load"),
    "a later wear": (f"{HEADING},Wear 2024\n" + BODY.replace("\n", ",60\n"), "“Wear 2024”"),
    "a weight in tonnes": (CLEAN.replace("collapse_volume", "Weight (t)"), "missing: collapse"),
    "a design resistance": (CLEAN.replace("resistance", "Rd"), "missing: resistance"),
    "another separator": (f"{CLEAN}\nLintels;2;1;5;3;9;40\n", "Row 16 has 1 of the 7 cells"),
    "a web page": ("<html><table></table></html>", "web page"),
    "JSON": ('{"features": []}', "This is JSON"),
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


def test_a_row_with_only_a_name_is_kept_and_a_footer_is_reported():
    file = read(CLEAN + "Lintels,,,,,,\n\nSource: invented\n")
    assert file.rows[-1].cells["name"] == "Lintels"
    assert "left out: “Source: invented”" in file.notes[0]


def test_a_name_alone_above_other_rows_is_asked_about():
    text = CLEAN.replace("Jumta", "Roof,,,,,,\nJumta")
    with pytest.raises(Question, match=r"no values: 13 \(“Roof”\)"):
        read(text)
    assert cells(text, bare_rows="titles") == cells(CLEAN)
    assert cells(text, bare_rows="elements")[11]["name"] == "Roof"


def test_a_unit_that_the_headings_share_goes_to_the_rows():
    (row,) = cells("Elements;W;G, kN/m²;Q (kN/m2);Nestspēja kN/m²;Nolietojums, %\nA;1;2;3;9;40")
    assert (row["unit"], row["resistance"]) == ("kN/m2", "9")


def test_units_after_the_numbers_go_to_the_row():
    (row,) = cells("name;W;G;Q, kPa;R0;wear;V_R\nA;1;2,5 kN/m²;3;1 009 kN/m^2;40;–")
    assert (row["permanent_load"], row["resistance"]) == ("2.5", "1009")
    assert (row["unit"], row["cov_resistance"]) == ("kN/m2", "")


@pytest.mark.parametrize("forces", ["2;3;9000 N", "2 kN;3 kN;10³ kN"])
def test_a_doubtful_number_with_a_unit_is_left_for_the_form_to_refuse(forces):
    (row,) = cells(f"name;W;G;Q;R0;wear\nA;1;{forces};40")
    assert row["resistance"] == forces.split(";")[-1]


def test_a_wear_of_one_among_larger_ones_is_a_percentage():
    text = "name;W;G;Q;R0;wear\nA;1;2;3;9;1\nB;1;2;3;9;30"
    assert [row["wear_percent"] for row in cells(text)] == ["1", "30"]


def test_a_variation_in_percent_becomes_a_fraction():
    (row,) = cells("name;W;G;Q;R0;wear;V_R;V_Q, %\nA;50 %;2;3;9;40;15%;60")
    assert (row["weight"], row["cov_resistance"], row["cov_variable"]) == ("0.5", "0.15", "0.6")


@pytest.mark.parametrize(("answer", "value"), [("decimal", "1.044"), ("thousands", "1044")])
def test_a_lone_comma_is_read_as_answered(answer, value):
    text = "name;W;G;Q;R0;wear\nA;1;2;3;1,044;40"
    with pytest.raises(Question, match="Row 2, column “R0”: “1,044”"):
        read(text)
    assert cells(text, comma=answer)[0]["resistance"] == value


def test_small_wear_is_read_as_answered():
    assert cells(FRACTIONS, small_percentages="fractions") == cells(CLEAN)
    assert cells(FRACTIONS, small_percentages="percent")[0]["wear_percent"] == "0.4"


@pytest.mark.parametrize("write", WRITERS)
class TestWorkbooks:
    def with_wear(self, write, *wear):
        rows = [[f"Type {at}", 1, 1.044, 2, 9, value] for at, value in enumerate(wear)]
        return write({"Elements": [["name", "W", "G", "Q", "R0", "wear"], *rows]})

    def test_a_percent_cell_is_read_as_it_is_shown(self, write):
        rows = cells(self.with_wear(write, Percent(0.4), Percent(0.07), Percent(0.004), 30, "5 %"))
        assert [row["wear_percent"] for row in rows] == ["40", "7", "0.4", "30", "5"]
        assert rows[0]["permanent_load"] == "1.044"  # stored as a number, so not in doubt

    def test_a_cell_that_lost_its_percent_format_is_asked_about(self, write):
        content = self.with_wear(write, Percent(0.1), 30, 0.4)
        with pytest.raises(Question, match=r"Row 4.*Does 0\.4 mean 40% or 0\.4%"):
            read(content)
        rows = cells(content, small_percentages="fractions")
        assert [row["wear_percent"] for row in rows] == ["10", "30", "40"]

    def test_a_failed_formula_is_not_an_empty_cell_or_zero(self, write):
        assert cells(self.with_wear(write, 30, Failure("#DIV/0!")))[1]["wear_percent"] == "#DIV/0!"

    def test_a_merged_value_counts_for_each_of_its_rows(self, write):
        rows = [
            [Merged("name", 2), Merged("W", 2), Merged("Loads, kN", 1, 2), "", "R0", "wear", "V_R"],
            ["", "", "G", "Q", "kN", "%"],
            [Merged("Basement", 1, 7)],
            ["A", 1, 1, 2, 9, 10, Merged(0.3, 2)],
            ["B", 1, 1, 2, 9, 10],
            ["C", 1, 1, 2, 9, 10],
        ]
        found = [(row["name"], row["cov_resistance"]) for row in cells(write({"Elements": rows}))]
        assert found == [("A", "0.3"), ("B", "0.3"), ("C", "")]

    def test_a_hidden_row_is_asked_about(self, write):
        content = write({"Elements": [["name", "W", "β"], ["A", 1, 2], Hidden(["Old", 1, 5])]})
        with pytest.raises(Question, match="Row 3 is hidden: “Old 1 5”"):
            read(content)
        assert [len(cells(content, hidden_rows=answer)) for answer in ("read", "skip")] == [2, 1]
