"""The whole config. `workflow/schemas/config.schema.json` is generated from this model."""

from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from surgemax.common.names import SurgeMeasure
from surgemax.config.base import Choices, FlagKind, Section
from surgemax.config.floods import Water
from surgemax.config.opinions import Pot
from surgemax.config.outside_data import CycloneSettings, DesignSettings
from surgemax.config.prior import Prior
from surgemax.config.station import Station
from surgemax.config.study import Coverage, Simulation
from surgemax.paper.stations import PAPER_STATIONS
from surgemax.records.downloads.settings import DownloadSettings

Period = Annotated[int, Field(ge=1, le=100_000)]


class Tide(Section):
    """The tide fit."""

    span: float = Field(
        default=0.75,
        ge=0.01,
        le=1,
        description="Share of the record in each local fit of the mean level.",
    )


class Blocks(Section):
    """The years whose maxima are fitted."""

    first_month: int = Field(
        default=1,
        ge=1,
        le=12,
        description="A block starts on the first of this month, UTC, and is named by the year in "
        "which it starts.",
    )
    min_end_share: float = Field(
        default=0.05,
        ge=0,
        le=1,
        description="End blocks with a smaller share are left out.",
    )


class Fit(Section):
    """The stations' GEV fits."""

    min_years: int | None = Field(
        default=None,
        ge=1,
        description="The fewest maxima. By default one for the recommended levels, ten for "
        "the rest.",
    )
    enclose: bool = Field(default=False, description="As `simulation.enclose`, for stations.")


class Bootstrap(Section):
    """Standard errors and intervals."""

    replicates: int = Field(default=2000, ge=10, le=100_000, description="Resamples of the blocks.")


class Missingness(Section):
    """Tests of the gaps."""

    shuffles: int = Field(
        default=999,
        ge=19,
        description="Rearrangements of the outages behind Little's calibrated p-value.",
    )


class Quality(Section):
    """Quality flags."""

    exclude_flags: list[FlagKind] = Field(
        default=[],
        description="Kinds of flag whose periods become gaps: `clock`, `spike`, `flat`, `datum`.",
    )


class GapTrial(Section):
    """The gap trial."""

    trials: int = Field(default=400, ge=2, le=100_000, description="Gapped records per pattern.")
    min_share: float = Field(
        default=0.98,
        ge=0.9,
        le=1,
        description="A year with this share observed counts as complete.",
    )
    min_years: int = Field(default=20, ge=5, description="Complete years that the trial needs.")


class Figures(Section):
    """Figure 6's example."""

    station: str | None = Field(
        default=None, description="Id of the station shown. By default the first with results."
    )
    year: int | None = Field(
        default=None,
        description="The year shown. By default the complete year with the largest surge.",
    )


class StationSettings(Section):
    """What the analyses of all stations share."""

    seed: int = Field(default=1, ge=0, description="Seeds everything random.")
    return_periods: Annotated[Choices[Period], AfterValidator(sorted)] = Field(
        default=[20, 50, 100], description="The stations' return periods, in years."
    )
    surge: SurgeMeasure = Field(
        default="residual", description="`residual` (hourly) or `skew` (per tidal cycle)."
    )
    recommend: Literal["bayes", "trial"] = Field(
        default="bayes",
        description="`bayes`, or `trial` for the gap trial's choice on the record as read.",
    )
    display_units: Literal["m", "ft"] = Field(
        default="m", description="`m` or `ft`, on the sheet and the screen. Files stay in metres."
    )
    prior: Prior = Prior()
    water: Water = Water()
    cyclones: CycloneSettings = CycloneSettings()
    design: DesignSettings = DesignSettings()
    pot: Pot = Pot()
    tide: Tide = Tide()
    blocks: Blocks = Blocks()
    fit: Fit = Fit()
    bootstrap: Bootstrap = Bootstrap()
    missingness: Missingness = Missingness()
    quality: Quality = Quality()
    gap_trial: GapTrial = GapTrial()
    figures: Figures = Figures()
    downloads: DownloadSettings = DownloadSettings()

    @model_validator(mode="after")
    def _graded_among_periods(self) -> Self:
        if self.design.period and self.design.period not in self.return_periods:
            self.return_periods[:] = sorted([*self.return_periods, self.design.period])
        return self

    def check_station(self, station: Station) -> None:
        """Refuse a station that these settings cannot serve."""
        if station.holds == "surge" and self.surge == "skew":
            raise ValueError(f"{station.id} `holds: surge`, with no tide; use `surge: residual`")

    @property
    def graded_period(self) -> int:
        """The return period that the verdict judges."""
        return self.design.period or self.return_periods[-1]


class Settings(StationSettings):
    """Everything that a run depends on."""

    stations: list[Station] = Field(
        default=[Station(**station) for station in PAPER_STATIONS],
        description="The gauges to analyse. By default the paper's three.",
    )
    simulation: Simulation = Simulation()
    coverage: Coverage = Coverage()

    @model_validator(mode="after")
    def _station_ids(self) -> Self:
        # Folders that differ only in case are one folder on macOS and Windows.
        counts = Counter(station.id.lower() for station in self.stations)
        if repeated := [name for name, count in counts.items() if count > 1]:
            raise ValueError(f"`stations` uses the id {repeated[0]!r} twice; give each its own")
        for station in self.stations:
            self.check_station(station)
            others = [other.id for other in self.stations if other is not station]
            for name in (name for name in station.neighbours if name not in others):
                raise ValueError(
                    f"`neighbours` of {station.id} names {name!r}, which is no other station's id. "
                    "Add that station to `stations`"
                )
        if self.figures.station not in [None, *(station.id for station in self.stations)]:
            raise ValueError(
                f"`figures.station` is {self.figures.station!r}, which is no station's id"
            )
        return self
