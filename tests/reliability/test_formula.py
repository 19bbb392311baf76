import math
import pickle

import numpy as np
import openturns as ot
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from reliability import Exponential, FormulaError, Normal, Problem, Uniform, solve
from reliability._formula.parser import MAX_LENGTH, MAX_NESTING, parse
from reliability._formula.ranges import proven_outcome
from tests.reliability.hard_problems import each, standard

NAMES = ["a", "b", "c"]
SMOOTH = ["sqrt", "exp", "log", "sin", "cos", "tan"]
PYTHON = {name: getattr(math, name) for name in [*SMOOTH, "pi"]}


def formulas(*, functions, operators, pairs=()):
    def grow(part):
        shapes = ["({})", "-{}", *(f"{name}({{}})" for name in functions)]
        joins = [*(f"{{}} {sign} {{}}" for sign in operators), *(f"{n}({{}}, {{}})" for n in pairs)]
        return st.builds(str.format, st.sampled_from(shapes), part) | st.builds(
            str.format, st.sampled_from(joins), part, part
        )

    leaves = st.sampled_from([*NAMES, *NAMES, "2.", "3.0", ".5", "1e-1", "pi"])
    return st.recursive(leaves, grow, max_leaves=10)


any_formula = formulas(
    functions=[*SMOOTH, "abs"], operators=["+", "-", "*", "/", "**"], pairs=["min", "max"]
)
points = st.lists(st.floats(0.3, 2), min_size=3, max_size=3)


def program_of(text):
    return parse(text, NAMES, {})[0]


def column_for(program, point):
    return np.array([point[NAMES.index(name)] for name in program.names]).reshape(-1, 1)


def by_python(text, point):
    try:
        value = eval(text, PYTHON | dict(zip(NAMES, point, strict=True)))
    except (ArithmeticError, ValueError, TypeError):
        value = None
    assume(isinstance(value, float) and abs(value) < 1e6)
    return value


@pytest.fixture(autouse=True)
def quiet_numpy():
    with np.errstate(all="ignore"):
        yield


@settings(max_examples=400)
@given(any_formula, points)
@example("-a ** -b ** 2. / c / a - b - c", [1.5, 0.7, 1.1])
@example("min(2., 3., a, b) + max(.5, .5) * min(a, max(b, c, 2.), c)", [1.5, 0.7, 1.1])
def test_it_means_what_it_does_in_python(text, point):
    expected = by_python(text, point)
    try:
        program = program_of(text)
    except FormulaError as error:  # Python lets a complex number or an infinity pass by
        assume("no finite result" not in error.reason)
        raise
    value = program.value(column_for(program, point))[0]
    assume(not math.isnan(value) or "**" not in text)
    assert value == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize(
    "text",
    [
        "a*b/c - a/(b + c)**2",
        "a**b + (2 + a)**c + (a*c)**-1.5 + b**3",
        "sqrt(a*b) * exp(-c/a) - log(a + b*c)",
        "sin(a*b) / cos(c) + tan(a - c)",
        "(a*b)**(b*c) - a*a*a",
    ],
)
def test_its_derivatives_are_those_of_openturns(text):
    point, program = [1.3, 0.7, 0.9], program_of(text)
    peer = ot.SymbolicFunction(NAMES, [text.replace("**-1.5", "**(-1.5)").replace("**", "^")])
    gradient = program.gradient(column_for(program, point))[1]
    assert gradient == pytest.approx(np.array(peer.gradient(point)), rel=1e-12)
    hessian = np.array(peer.hessian(point))[:, :, 0]
    assert program.hessian(np.array(point)) == pytest.approx(hessian, rel=1e-11, abs=1e-13)


@settings(max_examples=200)
@given(any_formula, st.integers(0, 1000))
def test_its_derivatives_agree_with_differences(text, seed):
    point = np.random.default_rng(seed).uniform(0.3, 2, 3).tolist()
    by_python(text, point)
    try:
        program = program_of(text)
    except FormulaError:
        assume(False)
    x, steps = column_for(program, point), 1e-6 * np.eye(len(program.names))
    assume(x.size)
    (ahead, slope_ahead), (behind, slope_behind) = (
        program.gradient(x + s) for s in (steps, -steps)
    )
    gradient, hessian = program.gradient(x)[1][:, 0], program.hessian(x[:, 0])
    assume(np.abs(slope_ahead).max() < 100 and np.abs(slope_ahead - slope_behind).max() < 0.001)
    assert gradient == pytest.approx((ahead - behind) / 2e-6, rel=1e-4, abs=1e-4)
    assert hessian == pytest.approx((slope_ahead - slope_behind) / 2e-6, rel=1e-4, abs=1e-4)


def test_a_branch_not_taken_adds_no_slope_even_where_it_is_infinitely_steep():
    gradient = program_of("min(a, 5 + sqrt(b))").gradient(np.array([[1.0], [0.0]]))[1]
    assert gradient.ravel().tolist() == [1, 0]


@settings(max_examples=400)
@given(any_formula, st.sampled_from([-3, -1, 0, 1, 3]))
def test_no_sample_contradicts_a_proof(text, offset):
    variables = {"a": Normal(0, 2), "b": Uniform.between(-1, 2), "c": Exponential(1, 1)}
    try:
        program = program_of(f"{text} + {offset}")
    except FormulaError:
        assume(False)
    fails = proven_outcome(program, {name: item._support for name, item in variables.items()})
    shares = np.random.default_rng(0).uniform(size=(3, 500))
    x = [variables[name].fractile(shares[NAMES.index(name)]) for name in program.names]
    values = program.value(np.reshape(x, (-1, 500)))
    # An exact 0 can be an underflow.
    assert fails is None or not (values > 1e-12 if fails else values < -1e-12).any()


fragments = st.sampled_from(
    [*"abc()+-*/,. ^;[]'\"_\\\n\x00=<", "**", "min(", "sqrt(", "1e", "9e999", "0", "2", "²", "٣"]
)


@settings(max_examples=1500)
@given(st.lists(fragments, max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_is_a_formula_or_a_mistake_with_a_position(text):
    try:
        program = program_of(text)
    except FormulaError as error:
        position = error.position
    else:
        assert program.value(np.ones((len(program.names), 2))).shape == (2,)
        return
    assert 1 <= position <= len(text) + 1


@pytest.mark.parametrize(
    ("text", "position", "reason"),
    [
        ("  ", 1, "it is empty"),
        ("a - ", 4, "not the end"),
        ("a * * b", 5, "a number, a name or a bracket is needed"),
        ("a - B", 5, "'B' is not a variable; did you mean 'b'?"),
        ("a^2", 2, "write ** for a power"),
        ("a < b", 3, "write only the margin"),
        ("2a", 2, "an operator is missing before 'a'"),
        ("0,5*a", 2, "write decimals with a point"),
        ("sqrt(0,5*a)", 7, "write decimals with a point"),
        ("a * (b - c", 5, "never closed"),
        ("a - b)", 6, "never opened"),
        ("b + ln(a)", 5, "'ln' is not a function; use sqrt, exp, log"),
        ("sqrt a", 6, "needs its argument in brackets"),
        ("min(a)", 1, "two or more arguments"),
        ("a / (2 - 2)", 3, "divides by zero"),
        ("a + sqrt(-1)", 5, "no finite result"),
        ("a + 9**9**9", 6, "no finite result"),
        ("a + 1e999", 5, "too large"),
        ("__import__('math')", 1, "not a function"),
        ("a.real", 2, "'.' is not allowed"),
        ("a if b else c", 3, "an operator is missing"),
        ("a[0]", 2, "use round brackets"),
        ("a + " * MAX_LENGTH, MAX_LENGTH + 1, "longer than 20000 characters"),
        ("(" * 5000, MAX_NESTING + 2, "nested more than 100 deep"),
        ("-" * 5000, MAX_NESTING + 2, "nested more than 100 deep"),
        ("a**" * 5000, 3 * MAX_NESTING + 4, "nested more than 100 deep"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_mistake_is_reported_with_its_position(text, position, reason):
    with pytest.raises(FormulaError) as caught:
        Problem(text, dict.fromkeys(NAMES, Normal(0, 1)))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.position, str(error)) == (position, str(caught.value))
    assert reason in error.reason


def test_signs_pasted_from_a_report_and_names_in_any_alphabet_are_read():
    problem = Problem("σ_ž − 2·Q\u00a0×\n1e−1", {"σ_ž": Normal(3, 1), "Q": Normal(5, 0)})
    assert solve(problem, "form").beta == pytest.approx(2)


@pytest.mark.parametrize(
    ("text", "count", "beta"),
    [
        ("abs(" * MAX_NESTING + "x1" + ")" * MAX_NESTING + " * 0 + 3 - x1", 1, 3),
        ("19995" + "-x1" * 6665, 1, 3),
        (f"3*sqrt(500) - ({each('#', 1, 500)})", 500, 3),
    ],
    ids=["deepest", "longest", "most variables"],
)
def test_a_formula_at_the_limits_is_solved(text, count, beta):
    assert solve(standard(text, count), "sorm").beta == pytest.approx(beta)


@pytest.mark.parametrize(
    ("formula", "is_doubtful"),
    [("min(3, 1,5 - x1)", True), ("min(3, 1, 5 - x1)", False), ("min(1,5 - x1)", False)],
)
def test_a_comma_that_may_be_a_decimal_one_is_pointed_out(formula, is_doubtful):
    warnings = " ".join(solve(standard(formula, 1), "form").warnings)
    assert ("1,5 was read as two arguments of min" in warnings) == is_doubtful
