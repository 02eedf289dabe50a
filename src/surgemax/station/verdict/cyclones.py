"""Checks on the tropical cyclones that the gauge missed, or that came outside its years."""

import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.hazard.cyclones.missed import STORM_FORCE, could_be_greatest, short_name, unlisted
from surgemax.hazard.cyclones.passages import HURRICANE
from surgemax.hazard.floods.lookup import floods_line
from surgemax.station.answer.posterior import observed_years
from surgemax.station.verdict.case import Case, Findings

MOST_NAMED = 3
FAR_STRONGER = 20  # knots
SHORT_RECORD = 17  # years; from fewer, the 100-year level is a long extrapolation


def great_missed(case: Case) -> pd.DataFrame | None:
    """The missed storms that could be among the greatest, and have no flood listed."""
    if (storms := case.answer.screened.cyclones).empty:
        return None
    return could_be_greatest(_unlisted(case, storms[storms["missed"]]), storms[~storms["missed"]])


def _missed(case: Case) -> Findings:
    if (missed := great_missed(case)) is None:
        return
    record = case.answer.headline.posterior.record
    # The user has then said that nothing unlisted came near the listed floods.
    answered = missed["time"].dt.year >= (record.since if case.floods_complete else 9999)
    if len(doubts := missed[~answered]):
        yield Message(
            f"The gauge missed {_names(doubts)}, which could be among its greatest storms. Look up "
            f"how high the water rose, and add it: {floods_line(doubts['time'][:MOST_NAMED])}.",
            Weight.REVIEW,
            code="missed_cyclone",
        )
    if answered.any():
        text = (
            f"The gauge also missed {_names(missed[answered])}. Check that `floods_complete` holds."
        )
        yield Message(text, Weight.REMARK, code="cyclone_below_floods")


def _bounds(case: Case) -> Findings:
    screened, floods = case.answer.screened, case.answer.headline.floods
    years = pd.Index(screened.missed_years).difference(floods.query("used")["year"])
    bounded = years.isin(screened.maxima["year"])
    sentences = []
    if bounded.any():
        sentences.append(
            f"A missed hurricane makes the maximum of {', '.join(map(str, years[bounded]))} a "
            "lower bound."
        )
    if not bounded.all():
        sentences.append(
            f"A hurricane came in {', '.join(map(str, years[~bounded]))}, for which the gauge has "
            "no maximum. The fits count that time as unknown, not as quiet."
        )
    if sentences:
        yield Message(" ".join(sentences), Weight.REMARK, code="cyclone_bound")


def _none_seen(case: Case) -> Findings:
    """A few calm years say nothing of cyclones, whatever the interval."""
    screened, storms = case.answer.screened, case.answer.cyclones.storms
    record, strong = case.answer.headline.posterior.record, storms[storms["wind_kt"] >= STORM_FORCE]
    if observed_years(screened.maxima) + record.unseen_years >= SHORT_RECORD:
        return
    # A flood of another kind says no more of cyclones than the record does.
    if len(unlisted(strong, record.table.loc[record.table["used"], "time"].tolist())) < len(strong):
        return
    exposed = (storms["wind_kt"] >= HURRICANE).sum() > 1
    if case.answer.headline.coast == "cyclone":
        exposed = len(strong) > 0
    seen = screened.cyclones[~screened.cyclones["missed"].astype(bool)]
    if exposed and not (seen["wind_kt"] >= STORM_FORCE).any():
        yield Message(
            "Tropical cyclones reach this coast, but this short record is known to hold none of "
            f"storm force, so the levels may be far too low. Look up {_names(storms[:1])} and "
            f"others: {floods_line(storms['time'][:1])}. Add a level that no other flood passed "
            f"in {SHORT_RECORD} years or more: `floods_complete: {{above: METRES, since: YEAR}}`.",
            Weight.REVIEW,
            code="no_cyclone_seen",
        )


def _outside_record(case: Case) -> Findings:
    inside, storms = case.answer.screened.cyclones, case.answer.cyclones.storms
    if storms.empty:
        return
    least = max(HURRICANE, max(inside["wind_kt"], default=0) + FAR_STRONGER)
    if len(stronger := _unlisted(case, storms[storms["wind_kt"] >= least])):
        yield Message(
            f"Outside the record's years came {_names(stronger)}, far stronger here than any "
            "cyclone in it. A known height would belong under `floods`.",
            Weight.REMARK,
            code="cyclone_outside_record",
        )


def _unlisted(case: Case, storms: pd.DataFrame) -> pd.DataFrame:
    """A flood with no date, once it is in the fit, stands for the strongest storm of its year."""
    floods = case.answer.headline.floods
    storms = unlisted(storms, floods.loc[floods["date_known"], "time"].tolist())
    undated = floods.loc[floods["used"] & ~floods["date_known"], "time"].dt.year
    years = storms.sort_values("wind_kt", ascending=False)["time"].dt.year
    return storms.drop(years[years.isin(undated)].drop_duplicates().index)


def _names(storms: pd.DataFrame) -> str:
    names = [
        f"{short_name(storm.title)} "
        f"({'about ' * storm.rough}{storm.time:%Y-%m-%d}, {storm.wind_kt:.0f} kt)"
        for storm in storms[:MOST_NAMED].itertuples()
    ]
    names += [f"{len(storms) - MOST_NAMED} more"] * (len(storms) > MOST_NAMED)
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


CHECKS = (_missed, _bounds, _none_seen, _outside_record)
