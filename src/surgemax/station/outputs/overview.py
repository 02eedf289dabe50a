"""overview.json: what the terminal, the tables and the report's first table say of a station."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.report.labels import Identity
from surgemax.station.answer.design import Design
from surgemax.station.answer.water import NoWater, StillWater
from surgemax.station.review import Review
from surgemax.station.verdict.grade import GRADES

DESIGN_FACTS = ("skipped", "basis", "baseline_level", "yearly_by")
WATER_FACTS = ("datum", "year", "rise", "mean_level", "mean_higher_high_water", "zero", "epoch")


def overview_of(
    station: Identity, water: StillWater | NoWater, review: Review, design: Design | None = None
) -> dict[str, Any]:
    """The overview of a station with levels."""
    design, facts = design or Design(), water.account()
    return asdict(station) | {
        "failure": None,
        "estimator": review.estimator,
        "reason": review.reason,
        "cautions": review.cautions,
        "levels": _rows(review.recommended),
        "verdict": review.verdict.grade,
        "surge_verdict": review.verdict.surge,
        "water_verdict": review.verdict.water,
        "reasons": review.verdict.reasons,
        "messages": review.messages.to_dict("records"),
        "answers": review.verdict.answers,
        "period": review.period,
        "display_units": review.display_units,
        "water": {key: facts[key] for key in WATER_FACTS if key in facts},
        "water_levels": _rows(water.levels),
        "design": {key: getattr(design, key) for key in DESIGN_FACTS},
        "design_levels": _rows(design.levels),
    }


def failed_overview(station: Identity, failure: str) -> dict[str, Any]:
    """The overview of a station with none."""
    nothing = dict.fromkeys(("estimator", "reason", "cautions"))
    verdict = dict.fromkeys(("verdict", "surge_verdict", "water_verdict"), GRADES[-1])
    code = failure.code if isinstance(failure, Message) else "failed"
    said = {"reasons": [failure], "messages": [Message(failure, Weight.UNUSABLE, code=code).row()]}
    return asdict(station) | {"failure": failure} | nothing | verdict | said


def _rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")
