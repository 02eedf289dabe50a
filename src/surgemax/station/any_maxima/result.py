"""What `fit_maxima` returns, and how it is printed and saved."""

import math
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from surgemax.common.atomic import write_text
from surgemax.report.labels import Identity
from surgemax.report.tables.levels import PERIODS_ACROSS, fixed, levels_latex


@dataclass(frozen=True, eq=False, repr=False)
class MaximaFit:
    """Return levels in the unit of the column called `quantity`. Print it for a table.

    `levels` has the columns of a station's return_levels.csv, and `fits` those of its fits.csv.
    For minima, the parameters in `fits` are those of the negated values. `missingness` (Little's
    test) and `gap_trial` are None where they do not apply.
    """

    quantity: str
    minima: bool
    blocks: pd.DataFrame
    fits: pd.DataFrame
    levels: pd.DataFrame
    missingness: pd.DataFrame | None
    gap_trial: pd.DataFrame | None
    notes: list[str]

    def __repr__(self) -> str:
        return "\n".join([self._title(), "", *self._table(), *self._remarks()])

    @property
    def decimals(self) -> int:
        """Enough to show the blocks' spread to three figures, and two unless it is over 100."""
        spread = self.blocks["minimum" if self.minima else "maximum"].std()
        needed = 2 - math.floor(math.log10(spread)) if spread > 0 else 2
        return max(needed, 2) if needed > 0 else 0

    def save(self, folder: Path | str) -> list[Path]:
        """Write the tables as CSV, the levels as LaTeX, and the figures. Returns the paths."""
        from surgemax.station.any_maxima.figures import write_figures  # loads Matplotlib

        folder, written = Path(folder), []
        tables = {
            "return_levels": self.levels,
            "fits": self.fits,
            "blocks": self.blocks,
            "missingness": self.missingness,
            "gap_trial": self.gap_trial,
        }
        texts = {f"{name}.csv": None if t is None else as_csv(t) for name, t in tables.items()}
        for name, text in (texts | {"return_levels.tex": self._latex()}).items():
            if text is not None:
                write_text(folder / name, text)
                written.append(folder / name)
            elif (
                folder / "blocks.csv"
            ).exists():  # an earlier fit's, which would pass for this one's
                (folder / name).unlink(missing_ok=True)
        return written + write_figures(self, folder)

    def _title(self) -> str:
        blocks, kind = self.blocks, "minima" if self.minima else "maxima"
        span = f", {blocks['year'].min()} to {blocks['year'].max()}" if "year" in blocks else ""
        if "observed" in blocks:
            span += f", {(blocks['observed'] < blocks['size']).sum()} with gaps"
        return f"{self.quantity}: {len(blocks)} {kind}{span}"

    def _span(self, low: float, high: float) -> str:
        if math.isnan(low) and math.isnan(high):
            return ""
        return f"{fixed(low, self.decimals)} to {fixed(high, self.decimals)}"

    def _table(self) -> list[str]:
        rows: list[tuple[str, ...]] = [
            ("Estimator", "Period", "Level", "SE", "95% interval", "Profile interval", "Failed")
        ]
        for row in self.levels.itertuples():
            numbers = (fixed(value, self.decimals) for value in (row.level, row.se))
            spans = (
                self._span(row.lower, row.upper),
                self._span(row.profile_lower, row.profile_upper),
            )
            failed = f"{row.bootstrap_failed:.1%}" if row.bootstrap_failed > 0 else ""
            rows.append((row.estimator, f"{row.period:g}", *numbers, *spans, failed))
        names, *others = (column for column in zip(*rows, strict=True) if any(column[1:]))
        padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in others]
        return [
            "  ".join([f"{n:9}", *cells]).rstrip() for n, *cells in zip(names, *padded, strict=True)
        ]

    def _remarks(self) -> list[str]:
        noted = self.levels[self.levels["note"] != ""].drop_duplicates(["estimator", "note"])
        lines = [f"{row.estimator}: {row.note}." for row in noted.itertuples()]
        if self.missingness is not None:
            lines.append(
                "Little's test that gaps do not depend on time or season, allowing for runs: "
                f"p = {self.missingness['calibrated_p_value'][0]:.3f}."
            )
        if self.gap_trial is not None:
            period = self.gap_trial["period"].max()
            own = self.gap_trial.query("pattern == 'own' and period == @period")
            lines.append(
                f"Gap trial, the series' own gaps in its complete years, period {period:g}:"
            )
            lines += [
                f"  {row.estimator:9} bias {fixed(row.bias, self.decimals):>8}  RMSE "
                f"{fixed(row.rmse, self.decimals):>8}"
                + f"  {row.failed:.0%} failed"
                * (row.failed > 0)
                for row in own.itertuples()
            ]
        lines += self.notes
        return ["", *lines] if lines else []

    def _latex(self) -> str:
        levels = self.levels
        profiles = [
            span and f"profile interval for period {row.period:g}, {span}"
            for row in levels.itertuples()
            for span in [self._span(row.profile_lower, row.profile_upper).replace("–", "none")]
        ]
        notes = [
            "; ".join(filter(None, pair)) or None
            for pair in zip(profiles, levels["note"], strict=True)
        ]
        table = levels.assign(note=notes)
        widest = max(
            len(fixed(value, self.decimals)) for value in [*levels["upper"], *levels["lower"]]
        )
        return levels_latex(
            [(Identity("", self._title(), None, None, False), table)],
            "Return levels of the minima" if self.minima else "Return levels",
            self.decimals,
            PERIODS_ACROSS - (widest > 6),
        )


def as_csv(table: pd.DataFrame) -> str:
    """With the digits of a station's files. Times are on the source's own clock."""
    return table.to_csv(index=False, float_format="%.12g", lineterminator="\n")
