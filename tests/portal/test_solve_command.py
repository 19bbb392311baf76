import json

import pytest
from django.core.management import CommandError, call_command

import reliability
from portal.problem_files import MAX_BYTES
from tests.builders import ROOT
from tests.stack import run_command

PROBLEM = {
    "id": "Ēka",
    "limit_state": "R - Šķ",
    "variables": [
        {"name": "R", "distribution": "normal", "mean": 4, "std": 1},
        {"name": "Šķ", "distribution": "normal", "mean": 2, "std": 1},
    ],
}
TEXT = json.dumps(PROBLEM, ensure_ascii=False, indent=1)


@pytest.fixture
def solved(tmp_path, capsys):
    def run(content, *options):
        file = tmp_path / "problem.json"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        call_command("solve", file, *options)
        text = capsys.readouterr().out
        return json.loads(text) if "--json" in options else text

    return run


def test_it_runs_with_no_database(tmp_path):
    file = ROOT / "examples" / "corroded_beam.json"
    done = run_command("solve", file, "--json", REGISTRY_DATA_DIR=str(tmp_path))
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (0, "", [])
    assert (result["status"], result["warnings"], result["seed"]) == ("converged", [], 0)
    counted = reliability.solve(
        reliability.Problem.from_dict(json.loads(file.read_text())), "monte-carlo", seed=1
    )
    assert result["pf"] == pytest.approx(counted.pf, rel=0.06)
    assert result["interval"][0] < result["pf"] < result["interval"][1]


def test_a_mistake_is_one_sentence_on_stderr(tmp_path):
    file = tmp_path / "problem.json"
    file.write_text(TEXT.replace("R - ", "R^2 - "))
    done = run_command("solve", file)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == (
        f"CommandError: {file}: position 2 of the formula: "
        "'^' is not allowed; write ** for a power.\n"
    )


@pytest.mark.parametrize("method", reliability.METHODS)
def test_every_method_is_offered(solved, method):
    result = solved(TEXT, "--method", method.upper(), "--json")
    assert result["beta"] == pytest.approx(2**0.5, abs=0.03)
    assert result["method"] == ("form" if method == "auto" else method)


def test_the_text_gives_the_figures_the_steps_and_the_design_point(solved):
    lines = [" ".join(line.split()) for line in solved(TEXT).splitlines()]
    assert lines[:4] == ["status converged", "method form", "pf 0.07865", "beta 1.4142"]
    assert {"warnings none", "What was done", "R 3 alpha 0.707", "Šķ 3 alpha -0.707"} < set(lines)


def test_no_answer_is_never_printed_as_a_number(solved):
    options = ["--method", "monte-carlo", "--max-evaluations", "1e3", "--seed", "5"]
    text = " ".join(solved(TEXT.replace("R - ", "9 + R - "), *options).split())
    assert text.startswith("status bounded method monte-carlo pf none beta none cov none")
    assert "interval 0 to 0.002991, with 95 % confidence seed 5 evaluations 1000" in text


def test_the_correlation_is_used(solved):
    content = json.dumps(PROBLEM | {"correlation": [[1, 0.5], [0.5, 1]]})
    assert solved(content, "--json")["beta"] == pytest.approx(2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1257"])
def test_the_encoding_changes_nothing(solved, encoding):
    content = TEXT.replace("\n", "\r\n").encode(encoding)
    assert solved(content, "--json") == solved(TEXT, "--json")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "the file is empty"),
        (TEXT[:-1], "not valid JSON at line 18"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        (json.dumps([PROBLEM] * 2), "a list of 2, but must hold one problem"),
        ("3", "must be one object"),
        (TEXT.replace('"mean": 4', '"mean": 4, "mean": 40'), "the key 'mean' twice"),
        (TEXT.replace('"mean": 4', '"mean": NaN'), "variable R: mean must be a finite number"),
        (TEXT.replace('"mean": 4', f'"mean": {"9" * 9000}'), "mean must be a finite number"),
        (" " * (MAX_BYTES + 1), "larger than 8 MB"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_a_bad_file_is_refused_with_the_cause(solved, content, message):
    with pytest.raises(CommandError, match=message):
        solved(content)


def test_a_missing_file_is_explained(tmp_path):
    with pytest.raises(CommandError, match="cannot be read: No such file"):
        call_command("solve", tmp_path / "none.json")
