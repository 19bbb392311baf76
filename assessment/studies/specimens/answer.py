"""The outcome and the proposal that follow from the governing characteristic value."""

from collections.abc import Mapping
from typing import Any

from assessment.models import Outcome
from assessment.studies import new_resistance
from assessment.studies.kind import Answer, Kind
from assessment.studies.specimens.form import assumed_value, is_far_off
from reliability.updating import Fractile


def stored(characteristic: Fractile, design: Fractile) -> dict[str, Any]:
    return {"characteristic": vars(characteristic), "design": vars(design)}


def answer_of(kind: Kind, result: dict[str, Any], doubts: Mapping[str, object]) -> Answer:
    """`result` has the tests' "mean", and the "governing" method's values with their "cov"."""
    governing = result["governing"]
    value = governing["characteristic"]["value"]
    assumed = assumed_value(kind.inputs, kind.row) if "relation" in kind.inputs else None
    doubts = {**doubts, "far_off": assumed and is_far_off(result["mean"] / assumed)}
    held = [code for code, holds in doubts.items() if holds]
    result = result | {"assumed_value": assumed, "doubts": held}
    if value is None:
        return Answer(Outcome.NO_ANSWER, result)
    if assumed is None:
        return Answer(Outcome.CAUTION if held else Outcome.INFORMS, result)
    proposal = new_resistance.proposal_of(kind, scale=value / assumed, cov=governing["cov"])
    if not proposal:
        return Answer(Outcome.FAILS if value < assumed else Outcome.CAUTION, result)
    beta = new_resistance.beta_with(kind, proposal)
    return Answer(new_resistance.outcome_at(kind, beta, in_doubt=bool(held)), result, proposal)
