"""The same work as the engine's, written for OpenTURNS and SciPy as a careful user would."""

import math

import openturns as ot
from scipy.optimize import brentq

Variables = tuple[ot.Distribution, ot.Distribution, ot.Distribution]
Moments = tuple[float, float]

ot.TBB.Disable()


def variables_of(resistance: Moments, permanent: Moments, variable: Moments) -> Variables:
    return (
        ot.LogNormalMuSigma(*resistance).getDistribution(),
        ot.Normal(*permanent),
        ot.GumbelMuSigma(*variable).getDistribution(),
    )


def element_variables(row: dict[str, float]) -> Variables:
    covs = [row[f"cov_{name}"] for name in ("resistance", "permanent", "variable")]
    unit_resistance, _, unit_variable = variables_of(*((1, cov) for cov in covs))
    means = (
        row["resistance"]
        * (1 - row["wear_percent"] / 100)
        / unit_resistance.computeQuantile(0.05)[0],
        row["permanent_load"],
        row["variable_load"] / unit_variable.computeQuantile(0.98)[0],
    )
    return variables_of(*((mean, mean * cov) for mean, cov in zip(means, covs, strict=True)))


def margin() -> ot.Function:
    return ot.SymbolicFunction(["R", "G", "Q"], ["R - G - Q"])


def failure(joint: ot.Distribution) -> ot.RandomVector:
    return ot.ThresholdEvent(
        ot.CompositeRandomVector(margin(), ot.RandomVector(joint)), ot.Less(), 0
    )


def form_and_sorm(*variables: ot.Distribution) -> tuple[float, float]:
    joint = ot.JointDistribution(list(variables))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    analysis = ot.SORM(solver, failure(joint))
    analysis.run()
    result = analysis.getResult()
    sign = -1 if result.getIsStandardPointOriginInFailureSpace() else 1
    sorm = -ot.DistFunc.qNormal(result.getEventProbabilityBreitung())
    return sign * result.getHasoferReliabilityIndex(), sorm


def nearest_point_problem(*variables: ot.Distribution) -> ot.NearestPointProblem:
    from_normal = ot.JointDistribution(list(variables)).getInverseIsoProbabilisticTransformation()
    return ot.NearestPointProblem(ot.ComposedFunction(margin(), from_normal), 0)


def bare_form(problem: ot.NearestPointProblem) -> float:
    """|β| alone, with no set-up and none of the work of the result classes."""
    solver = ot.AbdoRackwitz(problem)
    solver.setStartingPoint([0, 0, 0])
    solver.run()
    return solver.getResult().getOptimalPoint().norm()


def monte_carlo(*variables: ot.Distribution, samples: int) -> float:
    block = 10_000
    simulation = ot.ProbabilitySimulationAlgorithm(
        failure(ot.JointDistribution(list(variables))), ot.MonteCarloExperiment()
    )
    simulation.setBlockSize(block)
    simulation.setMaximumOuterSampling(samples // block)
    simulation.setMaximumCoefficientOfVariation(-1)
    simulation.run()
    return simulation.getResult().getProbabilityEstimate()


def brentq_beta(
    permanent_load: float,
    variable_load: float,
    resistance: float,
    wear_percent: float,
    cov_resistance: float,
    cov_permanent: float,
    cov_variable: float,
) -> float:
    """In plain `math`, which is quicker on single numbers than NumPy or scipy.stats."""
    worn = resistance * (1 - wear_percent / 100)
    characteristic = 1 - cov_variable * (0.45 + 0.78 * math.log(-math.log(0.98)))

    def overuse(beta: float) -> float:
        log_p = math.log1p(-0.5 * math.erfc(0.7 * beta / math.sqrt(2)))
        gamma_g = max(0, 1 + 0.7 * beta * cov_permanent)
        gamma_q = max(0, (1 - cov_variable * (0.45 + 0.78 * math.log(-log_p))) / characteristic)
        gamma_r = math.exp((0.8 * beta - 1.645) * cov_resistance)
        return (gamma_g * permanent_load + gamma_q * variable_load) * gamma_r / worn - 1

    return brentq(overuse, -5, 12)
