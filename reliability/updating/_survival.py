"""A member's reliability, given what it has survived or shown (SAMCO D.1–D.4)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, ndtri_exp

from reliability._quantities import (
    LARGEST,
    RANGES,
    Floats,
    InputError,
    Range,
    number,
    whole_number,
)
from reliability._variables.families import Constant, Gumbel, Normal
from reliability.updating._conditioning import Evidence, Posterior
from reliability.updating._fractiles import CHARACTERISTIC, POSITIVE
from reliability.updating._member import Member

HIGHEST_BETA = float(RANGES["beta"].high)
LEAST_CHANCE = 1e-12
YEARS = Range(1, 1000)


@dataclass(frozen=True)
class Update:
    """β = −Φ⁻¹(Pf) for one reference period, and the 5 % fractile of the resistance.

    A β of ±12 is a bound. `chance` is the probability that the model gave the outcome beforehand,
    and `chance_against` its complement, such as that of breaking under a proof load. A `chance`
    under 1e-12 refutes the model, and leaves None for the values after.
    """

    beta_before: float
    beta_after: float | None
    characteristic_before: float
    characteristic_after: float | None
    chance: float
    chance_against: float


def after_proof_load(member: Member, *, load: float, includes_permanent: bool) -> Update:
    """Pf″ = P(R < G + Q | the member carried `load`), with the member unharmed by it.

    If `includes_permanent`, the load is the whole effect in the test, and truncates R from below.
    Otherwise it came on top of G, and shows R > G + load for the same G that acts afterwards.
    """
    demand = Constant(number("load", load, POSITIVE))
    return _update(member, Evidence(demand, with_permanent=not includes_permanent))


def after_service(
    member: Member,
    *,
    years: int,
    wear_percent: float,
    wear_years: float | None = None,
    load_share: float = 1,
) -> Update:
    """Next year's Pf, given that Rᵢ > G + load_share·Qᵢ in each of the last `years` years.

    The member's resistance is today's, after `wear_percent`. The wear grew evenly from 0 over the
    last `wear_years`, which are all the `years` unless given. Each Rᵢ is the resistance at the
    start of its year, so a wear of today (`wear_years=0`) was never put to the test.
    The Qᵢ are independent annual maxima, Gumbel or constant.
    """
    years = whole_number("years", years, YEARS)
    wear = number("wear_percent", wear_percent, RANGES["wear_percent"]) / 100
    span = years if wear_years is None else number("wear_years", wear_years, Range(0, YEARS.high))
    share = number("load_share", load_share, Range(0, 10))
    load = member.variable_load
    if wear == 1:
        raise InputError("wear_percent is 100, so the member has no resistance to update")
    if load.std and not isinstance(load, Gumbel):
        raise InputError("variable_load must be a Gumbel annual maximum, or a constant")

    years_ago = np.arange(1, years + 1)
    past_wear = wear * (1 - years_ago / np.maximum(span, years_ago))
    strengths = (1 - past_wear) / (1 - wear)
    past_load = Gumbel(share * load.mean, share * load.std)
    scale = past_load._scale

    def capacity(resistance: Floats) -> Floats:
        """For a Gumbel F, Π F(Rᵢ − G) = F(capacity − G): all the years act as a single one."""
        yearly = resistance[:, None] * strengths
        return np.asarray(-scale * logsumexp(-yearly / scale, axis=1) if scale else yearly.min(1))

    return _update(member, Evidence(past_load, with_permanent=True, capacity=capacity))


def after_inspection(member: Member, *, threshold: float, error_std: float, passed: bool) -> Update:
    """Pf″ = P(R < G + Q | outcome), for an inspection that is passed if R + ε > `threshold`.

    The inspection's error ε is normal about 0. A failed inspection lowers β.
    """
    demand = Normal(
        number("threshold", threshold, POSITIVE), number("error_std", error_std, Range(0, LARGEST))
    )
    return _update(member, Evidence(demand, with_permanent=False, held=passed))


def _update(member: Member, evidence: Evidence) -> Update:
    # Impossible events and empty panels are carried as logarithms of 0.
    with np.errstate(divide="ignore", over="ignore"):
        posterior = Posterior(member, evidence)
        chances = posterior.chances
        is_credible = posterior.log_seen >= math.log(LEAST_CHANCE)
        characteristic = posterior.fractile(CHARACTERISTIC) if is_credible else None
    return Update(
        beta_before=_beta(chances.fails, chances.stands),
        beta_after=_beta(chances.seen_and_fails, chances.seen_and_stands) if is_credible else None,
        characteristic_before=float(member.resistance.fractile(CHARACTERISTIC)),
        characteristic_after=characteristic,
        chance=min(math.exp(posterior.log_seen), 1.0),
        chance_against=min(math.exp(chances.not_seen), 1.0),
    )


def _beta(log_fails: float, log_stands: float) -> float:
    """From the smaller of the two chances, which is the one known to full precision."""
    distance = -ndtri_exp(min(log_fails, log_stands) - np.logaddexp(log_fails, log_stands))
    return math.copysign(min(distance, HIGHEST_BETA), log_stands - log_fails)
