import math

import numpy as np
import openturns as ot
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability import (
    Constant,
    Exponential,
    Gamma,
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

FAMILIES = [Normal, Lognormal, Gumbel, Weibull, Uniform, Exponential, Gamma]
PEERS = [
    (Normal, stats.norm(-3, 2)),
    (Lognormal, stats.lognorm(0.05, scale=300)),
    (Lognormal, stats.lognorm(1.2, scale=0.01)),
    (Gumbel, stats.gumbel_r(10, 2)),
    (Weibull, stats.weibull_min(0.7, scale=3)),
    (Weibull, stats.weibull_min(25, scale=40)),
    (Uniform, stats.uniform(2, 5)),
    (Exponential, stats.expon(4, 3)),
    (Gamma, stats.gamma(0.3, scale=2)),
    (Gamma, stats.gamma(40_000, scale=2)),
]
PAIRS = [(family(peer.mean(), peer.std()), peer) for family, peer in PEERS] + [
    (Truncated(Normal(8, 2), lower=0), stats.truncnorm(-4, np.inf, 8, 2)),
    (Truncated(Normal(0, 1), lower=9, upper=10), stats.truncnorm(9, 10)),
    (Truncated(Exponential(2, 2), upper=6), stats.truncexpon(3, scale=2)),
]
each_pair = pytest.mark.parametrize(("variable", "peer"), PAIRS, ids=[repr(v) for v, _ in PAIRS])


@each_pair
def test_it_is_the_distribution_that_scipy_means(variable, peer):
    probabilities = [1e-9, 0.001, 0.05, 0.5, 0.98, 1 - 1e-6]
    values = peer.ppf(probabilities)
    assert (variable.mean, variable.std) == pytest.approx((peer.mean(), peer.std()), rel=1e-7)
    assert variable.fractile(probabilities) == pytest.approx(values, rel=1e-7, abs=0)
    assert variable.cdf(values) == pytest.approx(probabilities, rel=1e-4, abs=0)


@each_pair
@pytest.mark.parametrize("method", ["form", "sorm", "integration", "auto"])
def test_each_tail_has_its_probability(variable, peer, method):
    for formula in (f"X - {peer.ppf(1e-6)}", f"{peer.isf(1e-6)} - X"):
        assert solve(Problem(formula, {"X": variable}), method).pf == pytest.approx(1e-6, rel=1e-3)


@each_pair
@pytest.mark.parametrize("method", ["monte-carlo", "latin-hypercube"])
def test_its_samples_follow_it(variable, peer, method):
    seen = []

    def recording(x):
        seen.extend(np.ravel(x))
        return x - peer.median()

    solve(Problem(recording, {"x": variable}), method, max_evaluations=5010, target_cov=1e-3)
    assert stats.kstest(seen[-5000:], peer.cdf).pvalue > 0.001


def test_a_gumbel_of_location_10_and_scale_2_has_the_mean_11_154():
    assert round(Gumbel.from_location(10, 2).mean, 3) == 11.154


@pytest.mark.parametrize("parent", [Lognormal(30, 6), Gumbel(30, 6), Weibull(30, 6), Gamma(30, 6)])
def test_truncation_agrees_with_openturns(parent):
    by_moments = {
        Lognormal: ot.LogNormalMuSigma,
        Gumbel: ot.GumbelMuSigma,
        Weibull: ot.WeibullMinMuSigma,
        Gamma: ot.GammaMuSigma,
    }
    whole = by_moments[type(parent)](30, 6).getDistribution()
    peer = ot.TruncatedDistribution(whole, ot.Interval(25.0, 50.0))
    variable = Truncated(parent, lower=25, upper=50)
    assert (variable.mean, variable.std, variable.fractile(0.05)) == pytest.approx(
        (peer.getMean()[0], peer.getStandardDeviation()[0], peer.computeQuantile(0.05)[0])
    )


def test_a_survived_proof_load_raises_beta():
    strength, load = Normal(100, 15), Normal(60, 10)
    betas = [
        solve(Problem("R - S", {"R": resistance, "S": load}), "integration").beta
        for resistance in (strength, Truncated(strength, lower=80))
    ]
    assert betas == pytest.approx([2.219, 3.001], abs=5e-4)


@given(
    st.sampled_from(FAMILIES), st.floats(1e-6, 1e9), st.floats(0.01, 0.99), st.floats(0.001, 0.4)
)
def test_a_characteristic_value_is_the_fractile_that_was_asked_for(family, value, share, cov):
    variable = family.from_fractile(value, share, cov=cov)
    assert variable.cdf(value) == pytest.approx(share)
    assert variable.std / variable.mean == pytest.approx(cov)


@pytest.mark.parametrize("variable", [Constant(4), *(family(4, 0) for family in FAMILIES)])
def test_no_scatter_makes_a_constant(variable):
    assert (variable.fractile(0.01), variable.cdf([3.9, 4]).tolist()) == (4, [0, 1])
    result = solve(Problem("C - X", {"C": variable, "X": Normal(1, 1)}), "form")
    assert (result.beta, list(result.alpha)) == (pytest.approx(3), ["X"])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Normal(1, -1), "std must be at least 0"),
        (lambda: Normal(math.nan, 1), "mean must be a finite number"),
        (lambda: Normal("10", 1), "mean must be a number"),
        (lambda: Normal(1e9, 1e-9), "give 0 for a constant"),
        (lambda: Lognormal(-5, 1), "mean must be over 0 for a lognormal"),
        (lambda: Weibull(1, 50), "std / mean of a weibull"),
        (lambda: Uniform.between(3, 2), "lower must not be over upper"),
        (lambda: Normal.from_fractile(10, 5, cov=0.1), "probability must be over 0 and under 1"),
        (lambda: Normal.from_fractile(10, 0.05, cov=0.7), "differ in sign"),
        (lambda: Truncated(Normal(0, 1)), "needs lower, upper or both"),
        (lambda: Truncated(Normal(0, 1), lower=2, upper=1), "lower must be under upper"),
        (lambda: Truncated(Lognormal(5, 1), upper=-1), "next to none of the distribution"),
        (lambda: Truncated(Constant(5), upper=1), "lies outside"),
    ],
)
def test_an_impossible_variable_is_refused_with_the_cause(make, message):
    with pytest.raises(InputError, match=message):
        make()
