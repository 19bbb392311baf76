"""The outcome and the proposal that follow from the governing characteristic value."""

from collections.abc import Mapping
from typing import Any

from assessment.models import Outcome, Study
from assessment.studies import new_resistance
from assessment.studies.kind import Answer, Kind
from assessment.studies.specimens.form import assumed_value, is_far_off
from reliability.updating import Fractile

# Where STR's table 3 begins. Even rolled steel scatters this much.
LEAST_USUAL_COV = 0.05
LEAST_WEAKEST_SHARE = 0.8  # of the characteristic value
HIGHEST_USUAL_GAIN = 1.5


def stored(characteristic: Fractile, design: Fractile) -> dict[str, Any]:
    return {"characteristic": vars(characteristic), "design": vars(design)}


def answer_of(kind: Kind, result: dict[str, Any], doubts: Mapping[str, object]) -> Answer:
    """`result` has the tests' "mean" and "lowest", and the "governing" values with their "cov"."""
    governing = result["governing"]
    value = governing["characteristic"]["value"]
    assumed = assumed_value(kind.inputs, kind.row) if "relation" in kind.inputs else None
    doubts = {
        **doubts,
        "low_cov": value and governing["cov"] < LEAST_USUAL_COV,
        "weak_specimen": value and result["lowest"] < LEAST_WEAKEST_SHARE * value,
        "large_gain": value and assumed and value > HIGHEST_USUAL_GAIN * assumed,
        "far_off": assumed and is_far_off(result["mean"] / assumed),
    }
    held = [code for code, holds in doubts.items() if holds]
    result = result | {"assumed_value": assumed, "doubts": held}
    if value is None:
        return Answer(_without_value(kind, result), result)
    if assumed is None:
        return Answer(Outcome.CAUTION if held else Outcome.INFORMS, result)
    proposal = new_resistance.proposal_of(kind, scale=value / assumed, cov=governing["cov"])
    if not proposal:
        return Answer(Outcome.FAILS if value < assumed else Outcome.CAUTION, result)
    beta = new_resistance.beta_with(kind, proposal)
    return Answer(new_resistance.outcome_at(kind, beta, in_doubt=bool(held)), result, proposal)


def _without_value(kind: Kind, result: dict[str, Any]) -> Outcome:
    """Tests that prove no strength can still show a weakness."""
    assumed = result["assumed_value"]
    if assumed is None or result["lowest"] >= assumed:
        return Outcome.NO_ANSWER
    if result["mean"] >= assumed:
        return Outcome.CAUTION
    # No characteristic value can be over the mean.
    at_best = new_resistance.proposal_of(kind, scale=result["mean"] / assumed)
    return new_resistance.outcome_at(kind, new_resistance.beta_with(kind, at_best), in_doubt=True)


def strength_found(study: Study) -> float | None:
    """The strength that a study's proposal scales R₀ to, if it is of that sort."""
    if study.inputs.get("relation") != "strength":
        return None
    return float(study.result["governing"]["characteristic"]["value"])
