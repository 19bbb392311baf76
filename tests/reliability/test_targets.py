import math

import numpy as np
import pytest
from scipy import stats

from reliability import Constant, Elements, Gumbel, InputError, Lognormal, Normal, back_calculate
from reliability.targets import (
    TARGETS,
    LimitState,
    check_design_values,
    combination_factor,
    convert_period,
    design_value,
    gumbel_combination_factor,
    normal_combination_factor,
    str_target,
)

SLAB = {"permanent_load": 6.64, "variable_load": 7.5, "resistance": 26.58, "wear_percent": 40}
BEAM = {"base_beta": 4.0, "consequence_class": "CC2", "member": "beam", "failure": "ductile"}
CLASSES = ("CC1", "CC2", "CC3")
PHI = stats.norm.cdf


def gumbel(mean, std):
    scale = std * math.sqrt(6) / math.pi
    return stats.gumbel_r(mean - np.euler_gamma * scale, scale)


def test_an_annual_target_converts_to_50_years():
    assert convert_period(4.7, from_years=1, to_years=50) == pytest.approx(3.826, abs=5e-4)


def test_conversion_is_a_power_of_phi_and_can_be_undone():
    rng = np.random.default_rng(1)
    for beta, years in zip(rng.uniform(1, 6, 20), rng.uniform(1, 100, 20), strict=True):
        longer = convert_period(beta, from_years=1, to_years=years)
        assert PHI(longer) == pytest.approx(PHI(beta) ** years, rel=1e-9)
        if longer > -5:
            assert convert_period(longer, from_years=years, to_years=1) == pytest.approx(beta)


def test_conversion_keeps_the_far_tail():
    longer = convert_period(12, from_years=1, to_years=50)
    assert PHI(-longer) / PHI(-12) == pytest.approx(50)


@pytest.mark.parametrize("consequence_class", CLASSES)
@pytest.mark.parametrize("years", [15, 50])
def test_the_periods_of_en_1990_agree_to_their_printed_digit(consequence_class, years):
    annual, longer = (TARGETS[f"en1990.{consequence_class}.{n}y"] for n in (1, years))
    converted = convert_period(annual.beta, from_years=1, to_years=longer.years)
    assert converted == pytest.approx(longer.beta, abs=0.13)


@pytest.mark.parametrize("consequence_class", CLASSES)
def test_repair_and_unfit_follow_the_rule_behind_their_table(consequence_class):
    """0.5 and 1.5 under a new structure, 1 less for wind, and never under human safety."""
    floor = TARGETS[f"human_safety.{consequence_class}.15y"].beta
    new = TARGETS[f"en1990.{consequence_class}.50y"].beta
    for case, drop in {"new": 0, "repair": 0.5, "unfit": 1.5}.items():
        for wind, more in {"": 0, ".wind": 1}.items():
            target = TARGETS[f"existing.{consequence_class}.{case}{wind}"]
            assert target.beta == pytest.approx(max(new - drop - more, floor))
            assert (target.years, target.is_minimum) == (15, case == "unfit")


@pytest.mark.parametrize(
    ("key", "beta", "years", "consequence_class", "limit_state"),
    [
        ("iso13822.medium", 3.8, None, "CC2", "ultimate"),
        ("iso13822.not_inspectable", 3.1, None, None, "fatigue"),
        ("iso13822.reversible", 0, None, None, "serviceability"),
        ("iso2394.high.medium_cost", 3.8, None, "CC3", "ultimate"),
        ("iso2394.low.high_cost", 1.5, None, "CC1", "serviceability"),
        ("iso2394.high.high_cost", 3.1, None, "CC3", "fatigue"),
        ("jcss.low.high_cost", 3.1, 1, "CC1", "ultimate"),
        ("jcss.medium.medium_cost", 4.2, 1, "CC2", "ultimate"),
        ("human_safety.CC3.large_area", 4.2, 15, "CC3", "ultimate"),
        ("existing.CC1.unfit.wind.no_people", 0.8, 1, "CC1", "ultimate"),
        ("en1990.CC2.irreversible.1y", 2.9, 1, "CC2", "serviceability"),
    ],
)
def test_targets_are_as_published(key, beta, years, consequence_class, limit_state):
    target = TARGETS[key]
    assert (target.beta, target.years) == (beta, years)
    assert (target.consequence_class, target.limit_state) == (consequence_class, limit_state)


def test_str_gives_the_eurocode_target_for_an_ordinary_beam():
    result = str_target(**BEAM)
    assert (result.target.beta, result.target.years) == (pytest.approx(3.8), 50)
    assert not result.needs_quality_plan


def test_str_asks_for_a_quality_plan_at_its_highest_product():
    result = str_target(base_beta=4, consequence_class="CC3", member="major", failure="sudden")
    assert result.target.beta == pytest.approx(4 * 1.05 * 1.05 * 1.1)
    assert result.needs_quality_plan


def test_str_holds_the_product_at_its_lower_end():
    result = str_target(**BEAM, control="special_plan", failure_zones=9, is_minor=True)
    assert result.multipliers == (0.95, 1, 1, 0.85, 0.85, 0.95)
    assert result.product == pytest.approx(0.652, abs=5e-4)
    assert (result.held_product, result.target.beta) == (0.7, pytest.approx(2.8))


def test_str_interpolates_between_two_and_five_failure_zones():
    multipliers = [str_target(**BEAM, failure_zones=n).multipliers[4] for n in (1, 2, 3, 5)]
    assert multipliers == pytest.approx([1, 0.9, 0.9 - 0.05 / 3, 0.85])


def test_str_marks_a_serviceability_target():
    result = str_target(**BEAM, limit_state="irreversible")
    assert (result.multipliers[0], result.target.limit_state) == (0.6, LimitState.SERVICEABILITY)


def test_design_values_follow_table_3():
    assert design_value(Normal(10, 1), beta=3.8, alpha=-0.7) == pytest.approx(12.66)
    shortcut = design_value(Lognormal(100, 15), beta=3.8, alpha=0.8)
    assert shortcut == pytest.approx(100 * math.exp(-0.456))
    load = design_value(Gumbel(5, 2), beta=3.8, alpha=-0.7)
    assert load == pytest.approx(gumbel(5, 2).ppf(PHI(2.66)))
    assert design_value(Constant(3), beta=3.8, alpha=1) == 3


@pytest.mark.parametrize("cov", [0.2, 0.5])
def test_a_wide_lognormal_gets_its_exact_fractile(cov):
    exact = stats.lognorm(math.sqrt(math.log1p(cov**2)), scale=1 / math.hypot(1, cov))
    assert design_value(Lognormal(1, cov), beta=3.8, alpha=0.8) == pytest.approx(
        exact.ppf(PHI(-3.04))
    )


def test_the_variable_load_is_the_largest_of_the_reference_period():
    check = check_design_values(Elements(**SLAB), beta=3.3, years=15)
    annual = gumbel(1, 0.6)
    load = annual.ppf(PHI(0.7 * 3.3) ** (1 / 15)) / annual.ppf(0.98) * 7.5
    assert check.variable_load == pytest.approx(load)
    assert check.permanent_load == pytest.approx(6.64 * 1.231)
    assert check.resistance == pytest.approx(26.58 * 0.6 / check.gamma_resistance)


def test_over_one_year_the_back_calculated_beta_just_uses_the_element_up():
    rng = np.random.default_rng(2)
    for share, resistance in zip(rng.uniform(0, 1, 20), rng.uniform(1, 2, 20), strict=True):
        element = Elements(
            permanent_load=1 - share, variable_load=share, resistance=resistance, wear_percent=0
        )
        beta = back_calculate(element).beta.item()
        annual, longer = (check_design_values(element, beta=beta, years=n) for n in (1, 50))
        # The back-calculation rounds the Gumbel constants to two digits.
        assert annual.utilisation == pytest.approx(1, abs=2e-4)
        assert longer.utilisation > annual.utilisation


@pytest.mark.parametrize(
    ("changes", "alphas"),
    [
        ({}, (0.7, 0.8)),
        ({"cov_resistance": 0.01}, (1.0, 0.4)),
        ({"variable_load": 0, "cov_resistance": 0.3}, (0.4, 1.0)),
    ],
)
def test_a_side_that_dominates_the_scatter_takes_the_full_alpha(changes, alphas):
    check = check_design_values(Elements(**SLAB | changes), beta=3.8, years=50)
    assert (check.alpha_load, check.alpha_resistance) == alphas


def test_an_element_with_nothing_left_fails_even_a_target_of_zero():
    check = check_design_values(Elements(**SLAB | {"wear_percent": 100}), beta=0, years=1)
    assert (check.passes, check.resistance, check.utilisation) == (False, 0, math.inf)


def test_the_approximations_of_psi():
    case = {"cov": 0.3, "beta": 3.8, "repetitions": 7}
    assert gumbel_combination_factor(**case) == pytest.approx(0.391, abs=5e-4)
    assert normal_combination_factor(**case) == pytest.approx(0.91056 / 1.798, abs=1e-5)


@pytest.mark.parametrize("repetitions", [1, 7, 50])
def test_the_general_psi_equals_its_formula_in_probabilities(repetitions):
    load, prime = gumbel(1, 0.3), -stats.norm.ppf(PHI(-2.66) / repetitions)
    expected = load.ppf(PHI(0.4 * prime) ** repetitions) / load.ppf(PHI(2.66) ** repetitions)
    psi = combination_factor(Gumbel(1, 0.3), beta=3.8, repetitions=repetitions)
    assert psi == pytest.approx(expected)


def test_with_one_repetition_the_forms_of_psi_agree():
    case = {"beta": 3.8, "repetitions": 1}
    assert combination_factor(Normal(1, 0.3), **case) == pytest.approx(
        normal_combination_factor(cov=0.3, **case)
    )
    assert combination_factor(Gumbel(1, 0.3), **case) == pytest.approx(
        gumbel_combination_factor(cov=0.3, **case), abs=5e-4
    )


def test_psi_stays_between_0_and_1():
    assert gumbel_combination_factor(cov=1, beta=3.8, repetitions=1000) == 0
    assert combination_factor(Gumbel(1, 0.1), beta=0, repetitions=7) == 1
    assert combination_factor(Constant(2), beta=3.8, repetitions=7) == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: convert_period(3, from_years=0, to_years=1), "from_years"),
        (lambda: convert_period(math.nan, from_years=1, to_years=1), "beta"),
        (lambda: str_target(**BEAM | {"member": "arch"}), "member"),
        (lambda: str_target(**BEAM | {"consequence_class": "RC2"}), "consequence_class"),
        (lambda: str_target(**BEAM, limit_state="fatigue"), "limit_state"),
        (lambda: str_target(**BEAM, failure_zones=1.5), "failure_zones"),
        (lambda: design_value(Normal(1, 1), beta=3, alpha=2), "alpha"),
        (lambda: design_value(5, beta=3, alpha=1), "distribution"),
        (lambda: check_design_values(Elements(**SLAB), beta=-1, years=1), "beta"),
        (
            lambda: check_design_values(Elements(**SLAB | {"resistance": [1, 2]}), beta=3, years=1),
            "one element",
        ),
        (lambda: normal_combination_factor(cov=0.3, beta=3, repetitions=0), "repetitions"),
        (lambda: combination_factor(Gumbel(1, 2), beta=0, repetitions=50), "no ψ₀"),
    ],
)
def test_bad_input_is_refused_by_name(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
