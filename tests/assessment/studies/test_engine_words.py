import ast
import re

import pytest
from django.utils import translation

from assessment.studies import engine_words
from assessment.studies.engine_words import TEMPLATES, WARNINGS, translated
from reliability import FormulaError, InputError, Lognormal, Normal, Problem, Truncated, solve
from tests.builders import ROOT

ENGINE = ROOT / "reliability"
SOLVER = [
    *ENGINE.glob("_methods/*.py"),
    *ENGINE.glob("_formula/*.py"),
    *(ENGINE / name for name in ("_solve.py", "_problem.py", "_space.py", "_budget.py")),
]
FOR_PYTHON_FUNCTIONS = ("The function seems", "g was taken to have no value where it raised")
UNIT = {"X": Normal(0, 1), "Y": Normal(0, 1)}


def texts(node):
    """Every string but docstrings and `steps`, with "…" for each value that is put into it."""
    if isinstance(node, ast.Expr) and (
        isinstance(node.value, ast.Constant) or ast.unparse(node).startswith("self.steps.append")
    ):
        return
    if isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "…" for part in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    else:
        for child in ast.iter_child_nodes(node):
            yield from texts(child)


def fits(text, template):
    pattern = ".*".join(map(re.escape, text.split("…")))
    return re.fullmatch(pattern, template.replace("%%", "%"))


def test_every_warning_of_the_engine_has_a_template_and_no_template_is_stale():
    found = {text for path in SOLVER for text in texts(ast.parse(path.read_text()))}
    warnings = {text for text in found if " " in text and text.endswith(".")}
    shown = {text for text in warnings if not text.startswith(FOR_PYTHON_FUNCTIONS)}
    assert {text for text in shown if not any(fits(text, each) for each in WARNINGS)} == set()
    assert {each for each in WARNINGS if not any(fits(text, each) for text in shown)} == set()


@pytest.fixture
def marked(monkeypatch):
    """A catalogue that brackets each template, so that a match shows."""
    monkeypatch.setattr(engine_words, "gettext", "[{}]".format)


def test_no_template_is_hidden_by_an_earlier_one(marked):
    for template in TEMPLATES:
        values = dict.fromkeys(re.findall(r"%\((\w+)\)s", template), "Pf")
        assert translated(template % values) == f"[{template % values}]"


def test_parts_are_translated_too_and_numbers_get_the_languages_mark(marked):
    result = solve(Problem("2 - X", {"X": Normal(0, 1)}), "monte-carlo", max_evaluations=2000)
    with translation.override("lv"):
        words = translated(result.warnings[0])
    assert re.fullmatch(
        r"\[The budget ended at \[Pf = 0,0\d+ ± \d+,\d %\], short .* 2 %\.\]", words
    )


@pytest.mark.parametrize(
    "formula",
    [
        *("X)", "(X", "X / 0", "1,5 - X", "X -", "X * * Y", "X Y", "1e999", "ln(X)", "Z", "x"),
        *("sqrt X", "sqrt(X, Y)", "min(X)", "log(0) + X", "X $", "X^2", "X > Y", "[X]", "X; Y"),
        "-" * 200 + "X",
    ],
)
def test_a_mistake_in_a_formula_has_a_template(marked, formula):
    with pytest.raises(FormulaError) as caught:
        Problem(formula, UNIT)
    assert translated(caught.value.reason).startswith("[")


@pytest.mark.parametrize(
    "call",
    [
        lambda: Problem("1", {"2x": Normal(0, 1)}),
        lambda: Problem("1", {"pi": Normal(0, 1)}),
        lambda: Normal(1, 1e-12),
        lambda: Lognormal(-1, 1),
        lambda: Lognormal(1, 11),
        lambda: Normal.from_fractile(0, 0.05, cov=0.1),
        lambda: Normal.from_fractile(1, 0.05, cov=0.9),
        lambda: Truncated(Normal(1, 0), lower=2),
        lambda: Truncated(Normal(1, 1), lower=200),
        lambda: Problem("X - Y", dict.fromkeys("XY", Lognormal(1, 1)), [[1, -0.9], [-0.9, 1]]),
        lambda: solve(Problem("X + Y + Z", {**UNIT, "Z": Normal(0, 1)}), "integration"),
    ],
)
def test_an_input_error_has_a_template(marked, call):
    with pytest.raises(InputError) as caught:
        call()
    assert translated(str(caught.value)).startswith("[")


def test_an_unknown_sentence_is_shown_in_english(marked):
    assert translated("It must be from 1.5 to 100 %") == "It must be from 1.5 to 100 %"
