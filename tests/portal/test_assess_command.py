import json

import pytest
from django.core.management import CommandError, call_command

from tests.builders import VALMIERA_CSV, VALMIERA_EXPECTED, valmiera_rows
from tests.stack import run_command
from tests.workbooks import Percent, ods


def test_valmiera_matches_the_reference_with_no_database(tmp_path):
    done = run_command("assess", VALMIERA_CSV, "--json", REGISTRY_DATA_DIR=str(tmp_path))
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (0, "", [])
    assert (result["class"], round(result["lambda"], 3), result["light"]) == ("CC2", 3.043, "red")
    # The reference's 19.91 follows from its rounded β values. Unrounded, it is 19.915.
    assert result["lambda_gri"] == pytest.approx(
        (3.8 - VALMIERA_EXPECTED["lambda"]) / 0.038, abs=0.002
    )
    assert result["reasons"][0].startswith("Dangerously weak: Second-floor slabs (β = 1.21).")
    for element, expected in zip(result["elements"], VALMIERA_EXPECTED["elements"], strict=True):
        assert element["beta"] == pytest.approx(expected["beta"], abs=0.001)
        assert {key: element[key] for key in expected} == pytest.approx(expected, abs=0.002)
    assert result["elements"][1]["weight"] == 0.5


def test_the_published_indices_give_the_figures_of_the_thesis(capsys):
    call_command("assess", VALMIERA_CSV.with_name("valmiera_published.csv"))
    text = capsys.readouterr().out
    assert text.startswith("Red: dangerous")
    assert "Λ = 3.03 " in text
    assert "Λ_GRI = 20.2 %" in text


def test_the_class_sets_the_limits(capsys):
    call_command("assess", VALMIERA_CSV, "--class", "cc3")
    assert "unfit for use" in capsys.readouterr().out


def test_every_bad_value_is_reported_by_row_and_column(tmp_path):
    file = tmp_path / "elements.csv"
    file.write_text(VALMIERA_CSV.read_text().replace("3.84,40", "nan,140"))
    done = run_command("assess", file)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.splitlines() == [
        "CommandError: Row 10, column “resistance”: “nan” is not a finite number.",
        "Row 10, column “wear_percent”: Must be at most 100.",
    ]


def test_a_missing_file_is_explained(tmp_path):
    with pytest.raises(CommandError, match="cannot be read: No such file"):
        call_command("assess", tmp_path / "absent.csv")


def test_a_question_names_the_option_that_answers_it(tmp_path, capsys):
    rows = [list(row.values()) for row in valmiera_rows()]
    table = [list(valmiera_rows()[0]), *([*row[:-1], Percent(int(row[-1]) / 100)] for row in rows)]
    file = tmp_path / "elements.txt"
    file.write_bytes(ods({"Before": table[:3], "After repair": table}))
    with pytest.raises(CommandError, match="--sheet Before\n  --sheet 'After repair'"):
        call_command("assess", file)
    call_command("assess", file, "--sheet", "After repair", "--json")
    assert round(json.loads(capsys.readouterr().out)["lambda"], 3) == 3.043
