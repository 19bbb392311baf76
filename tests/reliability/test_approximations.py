"""FORM, SORM, the second-moment methods and integration."""

import math

import numpy as np
import openturns as ot
import pytest
from scipy import stats

from reliability import Gamma, Gumbel, InputError, Lognormal, Normal, Problem, Weibull, solve
from tests.reliability.hard_problems import HARD_PROBLEMS, each, sf, standard
from tests.reliability.public_problems import PUBLIC_PROBLEMS

PEERS = {
    Normal: ot.Normal,
    Lognormal: lambda *moments: ot.LogNormalMuSigma(*moments).getDistribution(),
    Gumbel: lambda *moments: ot.GumbelMuSigma(*moments).getDistribution(),
    Weibull: lambda *moments: ot.WeibullMinMuSigma(*moments).getDistribution(),
    Gamma: lambda *moments: ot.GammaMuSigma(*moments).getDistribution(),
}


@pytest.mark.parametrize("name", [name for name, item in PUBLIC_PROBLEMS.items() if item.form_beta])
def test_form_and_breitung_give_the_known_figures(name):
    known = PUBLIC_PROBLEMS[name]
    assert solve(known.problem, "form").beta == pytest.approx(known.form_beta, abs=1e-4)
    assert solve(known.problem, "sorm").pf == pytest.approx(known.breitung_pf, rel=5e-4)


@pytest.mark.parametrize("as_function", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_form_and_each_sorm_agree_with_openturns(seed, as_function):
    rng = np.random.default_rng(seed)
    variables = {
        name: list(PEERS)[rng.integers(len(PEERS))](mean, mean * rng.uniform(0.05, 0.15))
        for name, mean in zip("abcd", (5, 2, 3, 1.4), strict=True)
    }
    joint = ot.JointDistribution([PEERS[type(v)](v.mean, v.std) for v in variables.values()])
    margin = ot.SymbolicFunction(list(variables), ["a*b - c - d^2"])
    event = ot.ThresholdEvent(
        ot.CompositeRandomVector(margin, ot.RandomVector(joint)), ot.Less(), 0
    )
    solver = ot.AbdoRackwitz()
    solver.setMaximumAbsoluteError(1e-9)
    solver.setMaximumRelativeError(1e-9)
    solver.setMaximumResidualError(1e-9)
    solver.setMaximumConstraintError(1e-9)
    solver.setStartingPoint(joint.getMean())
    analysis = ot.SORM(solver, event)
    analysis.run()
    peer = analysis.getResult()

    limit_state = (lambda a, b, c, d: a * b - c - d**2) if as_function else "a*b - c - d**2"
    problem = Problem(limit_state, variables)
    form = solve(problem, "form")
    alpha = -np.array(peer.getStandardSpaceDesignPoint()) / peer.getHasoferReliabilityIndex()
    assert form.beta == pytest.approx(peer.getHasoferReliabilityIndex(), abs=1e-5)
    assert list(form.alpha.values()) == pytest.approx(alpha, abs=1e-3)
    point = list(peer.getPhysicalSpaceDesignPoint())
    assert list(form.design_point.values()) == pytest.approx(point, rel=1e-3)
    for method, pf in {
        "sorm": peer.getEventProbabilityBreitung(),
        "sorm-hohenbichler": peer.getEventProbabilityHohenbichler(),
        "sorm-tvedt": peer.getEventProbabilityTvedt(),
    }.items():
        assert solve(problem, method).pf == pytest.approx(pf, rel=1e-3)


@pytest.mark.parametrize("method", ["form", "sorm", "sorm-hohenbichler", "sorm-tvedt"])
def test_turning_g_over_turns_beta_and_alpha_over(method):
    margin = "2.5 - x1 + 0.1*x2**2"
    safe, failing = (solve(standard(g, 2), method) for g in (margin, f"-({margin})"))
    assert (failing.beta, failing.pf) == pytest.approx((-safe.beta, 1 - safe.pf))
    assert (safe.alpha["x1"], failing.alpha["x1"]) == pytest.approx((-1, 1))


def test_form_does_not_stop_at_the_far_design_point_of_rp89():
    result = solve(PUBLIC_PROBLEMS["RP89"].problem, "form")
    assert result.beta == pytest.approx(math.sqrt(7.75))
    assert "There are 2 design points" in result.warnings[0]


@pytest.mark.parametrize("name", ["RP24", "RP25", "RP28", "RP33", "RP54", "RP75", "four branches"])
def test_form_warns_where_it_is_far_off(name):
    assert solve(PUBLIC_PROBLEMS[name].problem, "form").warnings[0].endswith("Use auto.")


@pytest.mark.parametrize("name", ["RP8", "RP14", "RP38", "RP107", "axial beam"])
@pytest.mark.parametrize("method", ["form", "sorm"])
def test_it_does_not_warn_where_it_is_close(name, method):
    assert solve(PUBLIC_PROBLEMS[name].problem, method).warnings == ()


def test_form_warns_where_the_origin_fails_but_next_to_nothing_else_does():
    problem, _pf = HARD_PROBLEMS["failing origin, 100 variables"]()
    assert "This Pf is wrong: 0 of 64" in solve(problem, "form").warnings[-1]


@pytest.mark.parametrize("formula", ["max(2 - x1, 2 - x2)", "9 - x1**2 - x2**2"])
def test_sorm_gives_no_number_where_its_formula_does_not_hold(formula):
    result = solve(standard(formula, 2), "sorm")
    assert (result.status, result.pf, result.beta) == ("not_converged", None, None)
    assert result.warnings[0].startswith("SORM does not apply")


@pytest.mark.parametrize("method", ["mean-value", "rosenblueth", "secant"])
def test_a_linear_g_gives_mean_over_deviation(method):
    variables = {"R": Lognormal(30, 3), "G": Normal(5, 1), "Q": Gumbel(4, 2)}
    result = solve(Problem("R - 2*G - Q", variables), method)
    assert result.beta == pytest.approx(16 / math.sqrt(17))
    assert "ignores the shape" in result.warnings[0]


def test_the_second_moment_methods_on_a_product_give_what_is_worked_by_hand():
    problem = Problem("a*b - 30", {"a": Normal(10, 2), "b": Normal(5, 1)})
    assert solve(problem, "mean-value").beta == pytest.approx(20 / math.sqrt(200))
    assert solve(problem, "rosenblueth").beta == pytest.approx(20 / math.sqrt(204))


def test_the_secant_method_is_exact_for_one_normal_variable():
    result = solve(Problem("20 - X**3", {"X": Normal(2, 0.25)}), "secant")
    assert result.design_point["X"] == pytest.approx(20 ** (1 / 3))
    assert result.beta == pytest.approx((20 ** (1 / 3) - 2) / 0.25)


@pytest.mark.parametrize("method", ["mean-value", "secant"])
def test_no_slope_at_the_means_gives_no_number(method):
    result = solve(PUBLIC_PROBLEMS["RP75"].problem, method)
    assert (result.status, result.beta) == ("not_converged", None)


@pytest.mark.parametrize("name", ["RP22", "RP25", "RP28", "RP75", "RP89", "axial beam"])
def test_integration_gives_every_known_digit(name):
    known = PUBLIC_PROBLEMS[name]
    assert solve(known.problem, "integration").pf == pytest.approx(known.pf, rel=5e-5)


@pytest.mark.parametrize("name", ["waves, far", "four corners", "circle", "thin slab", "pole"])
def test_integration_follows_waves_corners_and_poles(name):
    problem, pf = HARD_PROBLEMS[name]()
    assert solve(problem, "integration").pf == pytest.approx(pf, rel=1e-3)


def test_integration_finds_a_region_that_is_narrower_than_its_rays_are_apart():
    result = solve(standard("(x1 - 3.01)**2 + (x2 - 1.013)**2 - 0.002**2", 2), "integration")
    assert result.pf == pytest.approx(stats.ncx2.cdf(0.002**2, 2, 3.01**2 + 1.013**2), rel=1e-3)


def test_integration_sums_both_tails_of_one_variable():
    assert solve(standard("min(3 - x1, 2 + x1)", 1), "integration").pf == pytest.approx(
        sf(3) + sf(2)
    )


@pytest.mark.parametrize(("method", "count"), [("integration", 3), ("rosenblueth", 17)])
def test_too_many_variables_for_a_method_are_refused(method, count):
    with pytest.raises(InputError, match=f"but there are {count}"):
        solve(standard(f"9 - ({each('#', 1, count)})", count), method)
