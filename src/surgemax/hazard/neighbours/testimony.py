"""All that a site's neighbours have to say, from each gauge's own screened record."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.extremes.maxima import block_years
from surgemax.hazard.cyclones.missed import unlisted
from surgemax.hazard.neighbours.datum import (
    DatumStep,
    datum_steps,
    has_steady_datum,
    step_messages,
)
from surgemax.hazard.neighbours.gauge import Failed, Gauge
from surgemax.hazard.neighbours.likeness import Likeness, likeness
from surgemax.hazard.neighbours.storms import (
    COLUMNS,
    MOST_NAMED,
    among_greatest,
    storm_messages,
    storms_in_gaps,
)
from surgemax.hazard.neighbours.witness import shared_doubts
from surgemax.hazard.water.shifts import Shifts


@dataclass(frozen=True, eq=False)
class Testimony:
    """With no neighbour used, it changes nothing, and `messages` say why."""

    table: pd.DataFrame  # neighbours.csv
    storms: pd.DataFrame  # neighbour_storms.csv
    surge_years: list[int]  # whose maxima are lower bounds
    water_years: list[int]
    findings: pd.DataFrame  # the site's, with the doubts that a neighbour shares `kept`
    steps: list[DatumStep]
    steady: dict[str, bool]  # per neighbour used, whether its mean level can be trusted
    messages: list[Message]


def consult(
    site: Gauge,
    neighbours: Sequence[Gauge | Failed],
    first_month: int = 1,
    floods: Sequence[datetime] = (),
    cyclones: Sequence[datetime] = (),
    complete_since: int | None = None,
    shifted: Shifts = (),
) -> Testimony:
    """Hear the neighbours that are like the site.

    A storm at the time of one of the `floods` is settled. One at that of the missed `cyclones`,
    which have a reason for review of their own, gets no second one.
    """
    rows: list[Likeness] = []
    used: list[Gauge] = []
    for neighbour in neighbours:
        rows.append(likeness(site, neighbour, used))
        if rows[-1].used and isinstance(neighbour, Gauge):
            used.append(neighbour)
    none = pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS)
    storms = pd.concat([none, *(storms_in_gaps(site, neighbour) for neighbour in used)])
    storms = storms.sort_values("time", kind="stable", ignore_index=True)
    unsettled = unlisted(storms, floods)
    great = among_greatest(site, unsettled, first_month)
    years = block_years(unsettled["time"].to_numpy(), first_month)
    findings, shared = _witnessed(site, used)
    levelled = [neighbour for neighbour in used if not (neighbour.surge_only or site.surge_only)]
    steps = datum_steps(site, levelled)
    steady = {each.id: each in levelled and has_steady_datum(site, each, steps) for each in used}
    return Testimony(
        table=pd.DataFrame(rows, columns=Likeness._fields).astype({"used": bool}),
        storms=storms[["neighbour", "time", "surge"]],
        surge_years=np.unique(years[great["surge"]]).tolist(),
        water_years=np.unique(years[great["water"]]).tolist(),
        findings=findings,
        steps=steps,
        steady=steady,
        messages=[
            *storm_messages(unlisted(unsettled[great["perhaps"]], cyclones), complete_since),
            *step_messages(site, steps, shifted),
            *_unused_messages(rows),
            *_shared_message(findings[shared]),
        ],
    )


def _witnessed(site: Gauge, neighbours: Sequence[Gauge]) -> tuple[pd.DataFrame, np.ndarray]:
    findings, settled = site.findings.copy(), np.zeros(len(site.findings), bool)
    for neighbour in neighbours:
        if (shared := shared_doubts(site, neighbour) & ~settled).any():
            findings.loc[shared, "action"] = "kept"
            findings.loc[shared, "detail"] += f"; a storm, since {neighbour.id} had it too"
            settled |= shared
    return findings, settled


def _unused_messages(rows: Sequence[Likeness]) -> Iterator[Message]:
    for row in rows:
        if not row.used:
            text = f"The neighbour {row.neighbour} changes nothing, because {row.note}."
            yield Message(text, Weight.REMARK, code="neighbour_unused")


def _shared_message(shared: pd.DataFrame) -> Iterator[Message]:
    if len(shared):
        times = shared.nlargest(MOST_NAMED, "surge")["time"].sort_values()
        more = f" and {len(shared) - MOST_NAMED} more" * (len(shared) > MOST_NAMED)
        dates = ", ".join(f"{time:%Y-%m-%d}" for time in times)
        text = f"Doubtful peaks that a neighbour shares count as storms: {dates}{more}."
        yield Message(text, code="doubt_shared")
