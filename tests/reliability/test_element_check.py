import math

import numpy as np
import openturns as ot
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability import Elements, _element_check, back_calculate, check_elements
from tests.reliability.strategies import elements, in_another_unit

SLAB = {"permanent_load": 6.64, "variable_load": 7.5, "resistance": 26.58, "wear_percent": 40}
DEFAULTS = {"cov_resistance": 0.15, "cov_permanent": 0.1, "cov_variable": 0.6}


def distributions(element, years):
    """R, G and Q, fitted to their fractiles by OpenTURNS rather than by our formulas."""
    unit_r = ot.LogNormalMuSigma(1, element["cov_resistance"]).getDistribution()
    worn = element["resistance"] * (1 - element["wear_percent"] / 100)
    mean_r = worn / unit_r.computeQuantile(0.05)[0]
    unit_q = ot.GumbelMuSigma(1, element["cov_variable"]).getDistribution()
    mean_q = element["variable_load"] / unit_q.computeQuantile(0.98)[0]
    scale, location = unit_q.getParameter() * mean_q
    return (
        ot.LogNormalMuSigma(mean_r, mean_r * element["cov_resistance"]).getDistribution(),
        ot.Normal(element["permanent_load"], element["permanent_load"] * element["cov_permanent"]),
        ot.Gumbel(scale, location + scale * math.log(years)),
    )


def random_elements(count, seed, *, reserve):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        share = rng.uniform(0.05, 0.95)
        yield {
            "permanent_load": share,
            "variable_load": 1 - share,
            "resistance": rng.uniform(*reserve),
            "wear_percent": 0,
            "cov_resistance": rng.uniform(0.05, 0.3),
            "cov_permanent": rng.uniform(0.03, 0.2),
            "cov_variable": rng.uniform(0.1, 0.9),
        }


@pytest.mark.parametrize("years", [1, 50])
@pytest.mark.parametrize("element", list(random_elements(20, seed=1, reserve=(0.4, 2.2))))
def test_it_agrees_with_openturns(element, years):
    joint = ot.JointDistribution(list(distributions(element, years)))
    margin = ot.SymbolicFunction(["r", "g", "q"], ["r - g - q"])
    failure = ot.ThresholdEvent(
        ot.CompositeRandomVector(margin, ot.RandomVector(joint)), ot.Less(), 0
    )
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    analysis = ot.SORM(solver, failure)
    analysis.run()
    peer = analysis.getResult()
    sign = -1 if peer.getIsStandardPointOriginInFailureSpace() else 1

    check = check_elements(Elements(**element), years=years)
    assert check.form_beta[0] == pytest.approx(sign * peer.getHasoferReliabilityIndex(), abs=1e-3)
    peer_sorm = stats.norm.isf(peer.getEventProbabilityBreitung())
    assert check.sorm_beta[0] == pytest.approx(peer_sorm, abs=1e-3)


def test_sorm_is_close_to_the_exact_probability():
    resistance, permanent, variable = distributions(SLAB | DEFAULTS, years=1)
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    weights /= weights.sum()
    log_median, zeta, _ = resistance.getParameter()
    r = np.exp(log_median + zeta * nodes)
    g = permanent.getMean()[0] + permanent.getStandardDeviation()[0] * nodes
    exceeds = stats.gumbel_r.sf(r[:, None] - g, loc=variable.getGamma(), scale=variable.getBeta())
    exact = stats.norm.isf(weights @ exceeds @ weights)

    check = check_elements(Elements(**SLAB))
    assert check.sorm_beta[0] == pytest.approx(exact, abs=0.003)
    assert abs(check.sorm_beta[0] - exact) < abs(check.form_beta[0] - exact)


@pytest.mark.parametrize("load", [3, 40])
def test_a_certain_load_has_a_closed_form_with_its_sign(load):
    element = {**SLAB, "permanent_load": load, "variable_load": 0, "cov_permanent": 0}
    expected = math.log(26.58 * 0.6 / load) / math.sqrt(math.log(1.0225)) + stats.norm.ppf(0.95)
    check = check_elements(Elements(**element))
    assert [check.form_beta[0], check.sorm_beta[0]] == pytest.approx([expected] * 2, abs=1e-6)


def test_of_two_design_points_it_finds_the_nearer():
    """Such an element is saved either by a resistance 12σ high or by a load 10σ low."""
    element = {"permanent_load": 1, "variable_load": 0, "wear_percent": 0, "cov_resistance": 0.4}
    resistances = np.geomspace(1e-4, 0.05, 40)
    check = check_elements(Elements(**element, resistance=resistances))

    zeta = math.sqrt(math.log(1.16))
    u = np.linspace(0, 30, 300_001)[:, None]
    loads_at_limit = resistances * np.exp(zeta * (u + stats.norm.ppf(0.95)))
    nearest = np.hypot(u, (loads_at_limit - 1) / 0.1).min(axis=0)
    assert check.form_beta == pytest.approx(-nearest, abs=1e-4)


@given(elements, st.floats(1e-6, 1e9))
def test_it_converges_and_the_unit_does_not_matter(element, factor):
    check = check_elements(Elements(**element))
    scaled = check_elements(Elements(**in_another_unit(element, factor)))
    assert check.converged[0] or back_calculate(Elements(**element)).above_range[0]
    assert scaled.form_beta == pytest.approx(check.form_beta, abs=1e-6, nan_ok=True)


@given(
    elements, st.sampled_from(["permanent_load", "variable_load", "wear_percent"]), st.floats(0, 50)
)
def test_more_wear_or_load_never_raises_a_positive_form_beta(element, name, extra):
    worse = element | {name: element[name] + extra}
    worse["wear_percent"] = min(worse["wear_percent"], 99)
    before, after = (check_elements(Elements(**item)).form_beta[0] for item in (element, worse))
    # Below zero, a heavier load also has a wider scatter, which can bring safety nearer.
    assert after <= max(before, 0) + 1e-6


def test_an_element_with_no_resistance_has_no_number_and_spoils_no_other():
    check = check_elements(Elements(**SLAB | {"wear_percent": [100, 40]}))
    assert check.converged.tolist() == [False, True]
    assert np.isnan([check.form_beta[0], check.sorm_beta[0]]).all()
    assert check.form_beta[1] == pytest.approx(3.0017, abs=0.002)


def test_a_search_that_is_cut_short_gives_no_number(monkeypatch):
    monkeypatch.setattr(_element_check, "MAX_STEPS", 2)
    check = check_elements(Elements(**SLAB))
    assert not check.converged[0]
    assert np.isnan([check.form_beta[0], check.sorm_beta[0]]).all()
