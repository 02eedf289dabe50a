"""The paper's Table 4: return levels by station and estimator."""

from collections.abc import Sequence

import pandas as pd

from surgemax.report.labels import Identity, estimator_label
from surgemax.report.tables.latex import escape, long_table, paragraph, row, spanning, tex_number

PERIODS_ACROSS = 3  # more would overflow the page, so further periods get a table of their own

StationLevels = Sequence[tuple[Identity, pd.DataFrame]]


def fixed(value: float, decimals: int) -> str:
    """A number in any unit. Only one that has run away is given as a power of ten."""
    return (
        "–" if pd.isna(value) else f"{value:z.{decimals}f}" if abs(value) < 1e9 else f"{value:.1e}"
    )


def levels_csv(stations: StationLevels) -> pd.DataFrame:
    """The stations' rows in one table."""
    parts = {(station.name, station.id): levels for station, levels in stations}
    return pd.concat(parts, names=["station", "id", None]).reset_index(["station", "id"])


def levels_latex(
    stations: StationLevels,
    subject: str = "Surge return levels in metres",
    decimals: int | None = None,
    across: int = PERIODS_ACROSS,
) -> str:
    """Levels, standard errors and intervals, with the reason under each empty cell.

    `decimals` is for another `subject`, whose numbers may be of any size.
    """
    periods = sorted(stations[0][1]["period"].unique())
    groups = (periods[i : i + across] for i in range(0, len(periods), across))
    return "\\addtocounter{table}{-1}\n".join(
        _table(stations, group, subject, decimals) for group in groups
    )


def _table(
    stations: StationLevels, periods: Sequence[int], subject: str, decimals: int | None
) -> str:
    count = len(periods)
    width = 3 * count + 2
    titles = ("Return level", "Standard error", r"95\% interval")
    head = [
        row("", *(spanning(count, title) for title in titles), "Failed"),
        "".join(rf"\cmidrule(lr){{{2 + i * count}-{1 + (i + 1) * count}}}" for i in range(3)),
        row("Years", *[f"{period:.10g}" for period in periods] * 3, "refits"),
    ]
    body = []
    for station, levels in stations:
        shown = levels[levels["period"].isin(periods)]
        lines = [paragraph(width, rf"\textbf{{{escape(station.name)}}}")]
        lines += [
            _estimator_row(name, cells, decimals)
            for name, cells in shown.groupby("estimator", sort=False)
        ]
        for note, cells in shown.dropna(subset="note").groupby("note", sort=False):
            names = ", ".join(map(estimator_label, cells["estimator"].unique()))
            # Paths and addresses in a message must be able to break.
            text = escape(f"{names}: {note}").replace("/", r"/\allowbreak{}")
            lines.append(paragraph(width, rf"\scriptsize {text}"))
        body += [f"{line}*" for line in lines[:-1]] + [lines[-1], r"\addlinespace"]
    caption = (
        rf"{escape(subject)}, with bootstrap standard errors and 95\% percentile intervals. "
        "Bootstrap refits that failed are left out of both; the last column gives their share."
    )
    layout = "l" + "r" * 2 * count + "c" * count + "r"
    return long_table(caption, layout, head, body[:-1], stretched=True)


def _estimator_row(estimator: str, cells: pd.DataFrame, decimals: int | None) -> str:
    def shown(value: float, usual: int = 2) -> str:
        if decimals is None:
            return tex_number(value, usual)
        return fixed(value, decimals).replace("-", "$-$").replace("–", "--")

    intervals = [
        "--" if pd.isna(lower) else f"({shown(lower)}, {shown(upper)})"
        for lower, upper in zip(cells["lower"], cells["upper"], strict=True)
    ]
    failed = cells["bootstrap_failed"].iloc[0]
    return row(
        escape(estimator_label(estimator)),
        *map(shown, cells["level"]),
        *(shown(se, 3 if se < 1 else 2) for se in cells["se"]),
        *intervals,
        "--" if pd.isna(failed) else rf"{100 * failed:.1f}\%",
    )
