import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability import (
    Constant,
    Exponential,
    Gumbel,
    InputError,
    Lognormal,
    Normal,
    Problem,
    Truncated,
    Uniform,
    Weibull,
    solve,
)

NORMAL = {"distribution": "normal", "mean": 8, "std": 2}


def with_variable(entry, **more):
    return Problem.from_dict({"limit_state": "X", "variables": [{"name": "X", **entry}], **more})


@pytest.mark.parametrize(
    ("entry", "variable"),
    [
        (NORMAL | {"unit": "kN", "lower": None}, Normal(8, 2)),
        ({"Distribution": "Log-Normal", " MEAN ": 8, "Std": 2}, Lognormal(8, 2)),
        ({"distribution": "normal", "mean": -8, "cov": 0.25}, Normal(-8, 2)),
        (
            {"distribution": "weibull", "characteristic": 24, "fractile": 0.05, "cov": 0.2},
            Weibull.from_fractile(24, 0.05, cov=0.2),
        ),
        ({"distribution": "gumbel", "location": 10, "scale": 2}, Gumbel.from_location(10, 2)),
        ({"distribution": "uniform", "lower": 2, "upper": 3}, Uniform.between(2, 3)),
        ({"distribution": "exponential", "mean": 3}, Exponential(3, 3)),
        ({"distribution": "constant", "value": 6}, Constant(6)),
        ({"distribution": "constant", "mean": 6, "std": 0}, Constant(6)),
        (NORMAL | {"lower": 0}, Truncated(Normal(8, 2), lower=0)),
        (
            NORMAL | {"distribution": "truncated_normal", "upper": 9},
            Truncated(Normal(8, 2), upper=9),
        ),
    ],
)
def test_each_way_to_give_a_variable(entry, variable):
    problem = with_variable(entry, id="other keys are ignored")
    assert problem.variables["X"] == variable
    assert not any("ignored" in warning for warning in solve(problem, "form").warnings)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"mean": 8, "std": 2}, "variable X: distribution must be one of normal, lognormal"),
        (NORMAL | {"distribution": "beta"}, "not 'beta'"),
        (NORMAL | {"distribution": "truncated"}, "name the family and add lower or upper"),
        (NORMAL | {"distribution": "truncated normal"}, "needs lower, upper or both"),
        (NORMAL | {"distribution": "constant"}, "its std must be 0"),
        (NORMAL | {"cov": 0.1}, "It has mean, std, cov"),
        (NORMAL | {"std": None}, "give mean and std.* It has mean$"),
        (NORMAL | {"mean": "8,5"}, "variable X: mean must be a number, but is '8,5'"),
        (NORMAL | {"std": True}, "std must be a number"),
        (NORMAL | {"Mean": 9}, "has 'mean' twice"),
        ({"distribution": "normal", "mean": 0, "cov": 0.1}, "give std"),
        (
            {"distribution": "normal", "characteristic": 24, "fractile": 5, "cov": 0.2},
            "fractile must be over 0 and under 1, such as 0.05",
        ),
    ],
)
def test_a_bad_variable_is_refused_by_name(entry, message):
    with pytest.raises(InputError, match=message):
        with_variable(entry)


def test_two_variables_cannot_share_a_name():
    with pytest.raises(InputError, match="two variables are named X"):
        with_variable(NORMAL, variables=[NORMAL | {"name": "X"}] * 2)


def test_a_key_that_could_have_changed_the_answer_is_not_dropped_in_silence():
    problem = with_variable(NORMAL | {"min": 0}, correlations=[[1]])
    assert solve(problem, "form").warnings == (
        "The key 'correlations' was ignored. Correlations go under 'correlation'.",
        "The key 'min' of variable X was ignored.",
    )


numbers = st.floats() | st.integers() | st.sampled_from([0, 0.05, 0.3, 1, 5])
anything = st.recursive(numbers | st.none() | st.booleans() | st.text(max_size=3), st.lists)
families = st.sampled_from(["normal", "lognormal", "gumbel", "weibull", "uniform", "gamma"])
ways = st.sampled_from([("mean", "std"), ("mean", "cov"), ("characteristic", "fractile", "cov")])
entries = ways.flatmap(
    lambda keys: st.fixed_dictionaries(
        {"distribution": families, **dict.fromkeys(keys, numbers)},
        optional={"lower": numbers, "upper": numbers | anything},
    )
)


@settings(max_examples=400)
@given(entries, st.none() | anything, st.sampled_from(["form", "sorm", "secant", "subset"]))
def test_any_data_is_refused_or_solved(entry, correlation, method):
    try:
        problem = with_variable(entry, limit_state="X - 1", correlation=correlation)
    except InputError:
        return
    result = solve(problem, method, max_evaluations=20_000)
    assert result.pf is None or 0 <= result.pf <= 1
