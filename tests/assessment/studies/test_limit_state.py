import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import reliability
from assessment.studies.effects import elements_of
from assessment.studies.kinds import kind_of
from assessment.studies.kinds.limit_state.form import METHODS
from assessment.studies.presets import PRESETS
from assessment.studies.variables import VariableForm, distribution_of
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict
from tests.builders import SLAB

KIND = "limit_state"
COLUMNS = "Upper columns"


def variable(name, role, mean, std, distribution="normal", **more):
    return {
        "name": name,
        "role": role,
        "distribution": distribution,
        "mean": mean,
        "std": std,
    } | more


R, S = variable("R", "resistance", 30, 4), variable("S", "load", 10, 3)  # β = 4


def inputs(formula="R - S", variables=(R, S), **more):
    return {"formula": formula, "variables": list(variables), "reference_period": 50} | more


def study_of(*args, **more):
    return studied(KIND, inputs(*args, **more), element=COLUMNS)


def distribution(**row):
    form = VariableForm({"name": "X", "role": "other"} | row)
    assert form.errors == {}
    return distribution_of(form.cleaned_data)


def test_the_worked_example_against_openturns():
    import openturns as ot

    study = studied_example(KIND)
    zeta = math.sqrt(math.log1p(0.11**2))
    load = 70 / (1 + 0.6 * math.sqrt(6) / math.pi * (-math.log(-math.log(0.98)) - np.euler_gamma))
    joint = ot.JointDistribution(
        [
            ot.LogNormalMuSigma(1.01, 0.101).getDistribution(),
            ot.Normal(1700, 85),
            ot.LogNormal(math.log(390) + stats.norm.ppf(0.95) * zeta, zeta),
            ot.Normal(520, 15),
            ot.Normal(160, 16),
            ot.GumbelMuSigma(load, 0.6 * load).getDistribution(),
        ]
    )
    margin = ot.SymbolicFunction(["theta", "As", "fy", "d", "G", "Q"], [study.inputs["formula"]])
    output = ot.CompositeRandomVector(margin, ot.RandomVector(joint))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    sorm = ot.SORM(solver, ot.ThresholdEvent(output, ot.Less(), 0))
    sorm.run()
    expected = sorm.getResult().getGeneralisedReliabilityIndexHohenbichler()
    assert study.result["beta"] == pytest.approx(expected, abs=0.02)
    assert "β is 3.42: not unfit, but under the target" in verdict(study)
    assert [round(row["alpha"], 2) for row in study.result["variables"]] == [
        *(0.47, 0.24, 0.51, 0.14, -0.3, -0.59)
    ]
    assert (study.outcome, round(study.effect["elements"][0]["beta_before"], 2)) == (
        "caution",
        2.38,
    )


def test_a_sound_result_is_carried_unconverted_and_clears_the_loads():
    study = study_of(variables=[R | {"mean": 30.004}, S])
    assert (study.outcome, study.result["beta"]) == ("passes", pytest.approx(4.0008))
    assert {k: v for k, v in study.proposal[COLUMNS].items() if v is not None} == {"beta": 4.0}
    assert study.proposal[COLUMNS]["resistance"] is None
    assert "reference period in years is 50" in kind_of(study).origin()
    yearly = stats.norm.ppf(stats.norm.cdf(4.0008) ** (1 / 50))
    assert study.result["converted"] == [{"years": 1, "beta": pytest.approx(yearly)}]


@pytest.mark.parametrize("years", [1, 50])
@pytest.mark.parametrize("row", [{"wear_percent": 40}, {"variable_load": 0}])
def test_the_form_starts_as_the_surveys_own_check(row, years):
    on = basis([SLAB | row])
    study = studied(KIND, {"method": "form", "reference_period": years}, element="Slabs", on=on)
    check = reliability.check_elements(elements_of(on["elements"]), years=years)
    assert study.result["beta"] == pytest.approx(check.form_beta[0], abs=1e-5)


def test_a_gain_from_the_method_alone_is_called_so():
    study = studied(KIND, {}, element="Floor slabs")
    assert (study.outcome, study.inputs["formula"]) == ("fails", "R - G - Q")
    assert "comes from the method alone" in verdict(study)
    assert "comes from the method alone" in kind_of(study).origin()
    changed = studied(KIND, {"formula": "1.1 * R - G - Q", "method": "form"}, element="Floor slabs")
    assert "method alone" not in verdict(changed)


def test_an_element_that_is_worn_through_fails():
    on = basis([SLAB | {"wear_percent": 100}])
    study = studied(KIND, {"method": "form"}, element="Slabs", on=on)
    assert (study.outcome, study.proposal) == ("fails", {})


def test_a_correlation_and_a_bound_count():
    pair = {"first": "S", "second": "R", "rho": -0.5}
    study = study_of(correlations=[pair], method="form")
    assert study.result["beta"] == pytest.approx(20 / math.sqrt(16 + 9 + 12))
    bounded = distribution(distribution="normal", mean=8, std=2, lower=7)
    assert bounded.mean == pytest.approx(stats.truncnorm(-0.5, np.inf, 8, 2).mean())


def test_every_method_is_offered():
    assert tuple(METHODS) == reliability.METHODS


@pytest.mark.parametrize(
    ("given", "doubt"),
    [
        (inputs(method="mean-value"), "method"),
        (inputs(method="form"), "method"),
        (inputs(variables=[R | {"mean": 52}, S], method="integration"), "implausible"),
        (inputs("R - 10", [R]), "no_load"),
        (inputs("R / S", [R, S | {"distribution": "lognormal"}]), "no_load"),
        (inputs("30 - S", [S]), "no_resistance"),
        (inputs("S - R", [R | {"role": "other", "mean": -10}, S | {"role": "other"}]), "no_load"),
        (inputs("R - S / 100"), "no_load"),
        (inputs(variables=[R | {"mean": 29.001}, S]), "near_limit"),
        (inputs("min(R - S, 10 * (T - 1))", [R, S, variable("T", "load", 5, 1)]), "direction"),
        (inputs(variables=[R, S, variable("Q", "load", 9, 1)]), "warning"),
    ],
)
def test_a_doubtful_beta_neither_passes_nor_is_carried(given, doubt):
    study = studied(KIND, given, element=COLUMNS)
    assert study.result["beta"] > 3.8
    assert doubt in study.result["doubts"]
    assert (study.outcome, study.proposal) == ("caution", {})
    assert "cannot be relied on" in verdict(study)


@pytest.mark.parametrize(
    ("given", "status", "outcome", "words"),
    [
        (inputs("1 + R**2", [R]), "cannot_fail", "no_answer", "can never fail"),
        (inputs("-1 - S**2", [S]), "always_fails", "fails", "fails whatever"),
        (inputs("sqrt(R - 29) + 99 - S"), "undefined", "no_answer", "has no value"),
        (inputs("min(R - 14, 22 - S)", method="rosenblueth"), "converged", "caution", "far off"),
        (inputs("max(R - 18, 19 - S)", method="sorm"), "not_converged", "no_answer", "not reach"),
    ],
)
def test_each_status_gets_true_words(given, status, outcome, words):
    study = studied(KIND, given, element=COLUMNS)
    assert (study.result["status"], study.outcome, study.proposal) == (status, outcome, {})
    assert words in verdict(study)
    has_figures = any(block.kind == "figures" for block in kind_of(study).blocks())
    assert has_figures == (status == "converged")


@pytest.mark.parametrize(
    ("load", "status", "outcome"),
    [(0, "bounded", "no_answer"), (70, "bounded", "fails"), (15, "imprecise", "caution")],
)
def test_a_calculation_that_runs_out_is_not_carried(monkeypatch, load, status, outcome):
    solve = reliability.solve
    monkeypatch.setattr(
        reliability,
        "solve",
        lambda *args, **more: solve(*args, **{"max_evaluations": 50_000} | more),
    )
    study = study_of(variables=[R, S | {"mean": load}], method="monte-carlo")
    assert (study.result["status"], study.outcome, study.proposal) == (status, outcome, {})
    assert (study.result["variables"][0]["alpha"] is None) == (status == "bounded")


def test_a_beta_with_no_design_point_does_not_pass(monkeypatch):
    solve = reliability.solve
    monkeypatch.setattr(
        reliability, "solve", lambda *args, **more: replace(solve(*args, **more), design_points=())
    )
    study = study_of(method="integration")
    assert (study.outcome, study.result["doubts"], study.proposal) == ("caution", ["no_point"], {})


def test_a_beta_beyond_the_surveys_range_is_carried_at_its_end():
    study = study_of(variables=[R, S | {"mean": 60}], method="integration")
    assert (round(study.result["beta"], 1), study.proposal[COLUMNS]["beta"]) == (-6, -5)


@pytest.mark.parametrize(("load", "outcome"), [(10, "informs"), (22, "fails")])
def test_with_no_class_and_no_element_nothing_passes(load, outcome):
    on = basis() | {"consequence_class": "", "elements": []}
    study = studied(KIND, inputs(variables=[R, S | {"mean": load}]), on=on)
    assert (study.outcome, study.proposal) == (outcome, {})


def test_a_preset_fills_only_what_is_left_empty():
    strength = distribution(preset="masonry_compression", characteristic=3)
    assert isinstance(strength, reliability.Lognormal)
    assert (strength.fractile(0.05), strength.std / strength.mean) == pytest.approx((3, 0.2))
    assert distribution(preset="model_shear") == reliability.Lognormal(1.09, 1.09 * 0.2)
    typed = distribution(preset="model_shear", distribution="normal", mean=1, std=0.3)
    assert typed == reliability.Normal(1, 0.3)


def test_every_preset_makes_a_variable_and_no_bias_is_of_an_old_design_resistance():
    for key, preset in PRESETS.items():
        assert distribution(preset=key, mean=100).std > 0
        assert 1 <= (preset.mean or 1) < 1.15


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        (inputs("S - R"), "formula", "wrong way for R, S"),
        (inputs("S - R", [R | {"std": 0}, S | {"role": "other"}]), "formula", "wrong way for R."),
        (inputs("R + S", [R, S | {"role": ""}]), "variables[1].role", "how this variable acts"),
        (
            inputs(variables=[R | {"distribution": "gumbel_yearly"}, S]),
            "variables[0].distribution",
            "only for a load",
        ),
        (inputs("R - S^2"), "formula", "character 6, marked in “R - S▸^2”: '^' is not allowed"),
        (inputs(reference_period=None), "reference_period", ""),
        (inputs(reference_period=0.5), "reference_period", "1 or more"),
        (inputs(time_limit=11), "time_limit", "at most 10"),
        (inputs(variables=[R, S, S]), "variables", "twice"),
        (inputs(variables=[R | {"name": "pi"}]), "variables[0].name", "meaning in formulas"),
        (inputs(variables=[R | {"cov": 0.1}]), "variables[0].cov", "either"),
        (inputs(variables=[R | {"cov": 15, "std": None}]), "variables[0].cov", "at most 2"),
        (inputs(variables=[R | {"characteristic": 9}]), "variables[0].mean", "either"),
        (inputs(variables=[R | {"fractile": 0.05}]), "variables[0].fractile", "not with a mean"),
        (inputs(variables=[R | {"lower": 2, "upper": 1}]), "variables[0].upper", "lower bound"),
        (inputs(variables=[R | {"lower": 900}]), "variables[0].distribution", "next to none"),
        (inputs(correlations=[{"first": "R", "second": "T", "rho": 1}]), "correlations", "“T”"),
        (
            inputs(
                variables=[row | {"distribution": "lognormal", "mean": 3} for row in (R, S)],
                correlations=[{"first": "R", "second": "S", "rho": -0.9}],
            ),
            "correlations",
            "cannot have a correlation",
        ),
        (
            inputs("R - S - T", [R, S, S | {"name": "T"}], method="integration"),
            "method",
            "one or two",
        ),
    ],
)
def test_refusals(given, field, words):
    found = errors(KIND, given)
    assert list(found) == [f"inputs.{field}"]
    assert words in found[f"inputs.{field}"][0]
