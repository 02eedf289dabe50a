"""Release 0.2.0's table of stages, and what it derived from it. The workflow no longer uses it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, get_type_hints

from surgemax.pipeline.accounts import OnFailure
from surgemax.pipeline.digest import PACKAGE
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import folder_of, run_station_job
from surgemax.station.outputs.frames import read_frame
from surgemax.station.outputs.layout import account_path
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Stage:
    """A function in `surgemax.station`, and its arguments.

    An argument is an earlier stage, one of its tables (`tide.hourly`), all the `settings`, or one
    of them (`settings.tide.span`). `files` says where the result's tables go. A stage with no
    `rule`, or whose `only_with` setting is empty, is not stored: a job that needs it runs it.
    """

    name: str
    rule: str | None
    function: str
    arguments: Mapping[str, str]
    files: Mapping[str, str] = field(default_factory=dict)
    account_name: str | None = None
    only_with: str | None = None

    @property
    def account(self) -> str:
        """The name of its file under accounts/."""
        return self.account_name or self.name

    def is_stored(self, settings: Mapping[str, Any]) -> bool:
        """Whether a station with these settings has its files."""
        return self.rule is not None and bool(not self.only_with or settings[self.only_with])


def _given(*stages: str, **others: str) -> dict[str, str]:
    return {name: name for name in stages} | others


def _set(**keys: str) -> dict[str, str]:
    return {argument: f"settings.{key}" for argument, key in keys.items()}


_TABLE = (
    # The record comes from files, a download, memory or the demo, so callers supply it.
    Stage(
        "source", "read_record", "as_read.source.Source", {}, {"hourly": "hourly.parquet"}, "read"
    ),
    Stage(
        "first_tide",
        "fit_first_tide",
        "as_read.tide.fit_first_tide",
        _given("source") | _set(latitude="latitude", span="tide.span", exclude="exclude"),
        {"hourly": "screening/tide.parquet", "constituents": "screening/constituents.csv"},
        account_name="screening",
        only_with="exclude_flags",
    ),
    Stage(
        "flags",
        "fit_tide",
        "as_read.tide.flag_faults",
        {"tide": "first_tide"},
        {"table": "flags.csv"},
    ),
    Stage(
        "tide",
        "fit_tide",
        "as_read.tide.without_flags",
        _given("flags", first="first_tide")
        | _set(kinds="exclude_flags", keep="keep_from_flags", span="tide.span"),
        {"hourly": "tide.parquet", "constituents": "constituents.csv"},
    ),
    Stage(
        "completeness",
        "fit_tide",
        "as_read.tide.measure_completeness",
        _given(hourly="tide.hourly") | _set(years="years"),
        {"table": "completeness.csv"},
    ),
    Stage(
        "surge",
        "find_maxima",
        "as_read.maxima.compute_surge",
        _given(hourly="tide.hourly") | _set(measure="surge"),
        {"series": "surge.parquet"},
    ),
    Stage(
        "maxima",
        "find_maxima",
        "as_read.maxima.find_maxima",
        _given("surge")
        | _set(first_month="blocks.first_month", min_end_share="blocks.min_end_share"),
        {"table": "maxima.csv"},
    ),
    Stage(
        "levels",
        "fit_levels",
        "as_read.levels.fit_levels",
        _given("maxima")
        | _set(periods="return_periods", replicates="bootstrap.replicates", seed="seed")
        | _set(min_years="fit.min_years", enclose="fit.enclose"),
        {"fits": "fits.csv", "table": "return_levels.csv"},
    ),
    Stage(
        "trial",
        "fit_levels",
        "as_read.levels.run_gap_trial",
        _given("surge", "maxima")
        | _set(periods="return_periods", first_month="blocks.first_month", seed="seed")
        | _set(enclose="fit.enclose", trials="gap_trial.trials")
        | _set(min_share="gap_trial.min_share", min_years="gap_trial.min_years"),
        {"table": "gap_trial.csv"},
    ),
    Stage(
        "gaps",
        "examine_gaps",
        "as_read.gaps.examine_gaps",
        _given(hourly="tide.hourly") | _set(shuffles="missingness.shuffles", seed="seed"),
        {"tests": "missingness.csv", "suspicious": "suspicious_outages.csv"},
    ),
    Stage(
        "as_read",
        None,
        "bundle.AsRead",
        _given(
            "source", "tide", "flags", "completeness", "surge", "maxima", "gaps", "levels", "trial"
        ),
    ),
    Stage("cyclones", None, "answer.cyclones.find_cyclones", _given("source", "settings")),
    Stage(
        "screened",
        "review_station",
        "answer.screened.screen_record",
        _given("tide", "flags", "settings", "cyclones"),
        {"findings": "screening.csv", "maxima": "screened_maxima.csv", "cyclones": "cyclones.csv"},
    ),
    Stage(
        "headline",
        "review_station",
        "answer.headline.fit_headline",
        _given("source", "tide", "maxima", "screened", "settings"),
        {"floods": "floods.csv"},
    ),
    Stage(
        "water",
        "review_station",
        "answer.water.fit_water",
        _given("source", "screened", "settings"),
        {"levels": "water_levels.csv", "maxima": "water_maxima.csv"},
    ),
    Stage(
        "design",
        "review_station",
        "answer.design.design_for_rise",
        _given("source", "water", "settings"),
        {"levels": "design_levels.csv", "future": "future_levels.csv"},
    ),
    Stage(
        "opinions",
        "review_station",
        "answer.opinions.seek_opinions",
        _given("screened", "settings"),
        {"table": "second_opinions.csv", "thresholds": "pot_thresholds.csv"},
    ),
    Stage(
        "answer",
        None,
        "bundle.Answer",
        _given("screened", "headline", "water", "opinions", "cyclones", "design"),
    ),
    Stage(
        "review",
        "review_station",
        "review.review_station",
        _given("answer", "settings", record="as_read"),
        {
            "recommended": "recommended.csv",
            "verdict_table": "verdict.csv",
            "largest": "largest_surges.csv",
            "flagged_maxima": "flagged_maxima.csv",
            "look_up": "gaps_to_look_up.csv",
            "messages": "messages.csv",
        },
    ),
)
STAGES = {stage.name: stage for stage in _TABLE}


def stages_of(rule: str) -> list[Stage]:
    """The stages whose files a rule writes."""
    return [stage for stage in STAGES.values() if stage.rule == rule]


def needs_of(rule: str, settings: Mapping[str, Any]) -> list[str]:
    """The arguments that a rule's job takes from outside: settings, and other rules' stages."""
    needs, waiting = set(), stages_of(rule)
    while waiting:
        for argument in waiting.pop().arguments.values():
            stage = STAGES.get(argument.partition(".")[0])
            if stage and not stage.is_stored(settings):
                waiting.append(stage)
            elif not stage or stage.rule != rule:
                needs.add(argument)
    return sorted(needs)


def setting(settings: Mapping[str, Any], argument: str) -> Any:
    """The value of an argument such as `settings.tide.span`."""
    value: Any = settings
    for key in argument.split(".")[1:]:
        value = value.get(key)
    return value


def tables_read(rule: str, settings: Settings) -> list[str]:
    """The other rules' tables that a job opens."""
    needs = needs_of(rule, settings)
    return [
        file
        for stage in STAGES.values()
        for table, file in stage.files.items()
        if stage.name in needs or f"{stage.name}.{table}" in needs
    ]


def accounts_read(rule: str, settings: Settings) -> list[str]:
    """The accounts of those tables' stages, which tell of any earlier failure."""
    names = {argument.partition(".")[0] for argument in needs_of(rule, settings)}
    return [_account(stage) for stage in STAGES.values() if stage.name in names]


def files_written(rule: str) -> list[str]:
    """A job's tables and accounts."""
    return [file for stage in stages_of(rule) for file in _files(stage)]


def all_files(settings: Settings) -> list[str]:
    """The tables and accounts of all of a station's stages."""
    return [
        file for stage in STAGES.values() if stage.is_stored(settings) for file in _files(stage)
    ]


def settings_used(rule: str, settings: Settings) -> dict[str, Any]:
    """Just the settings that a job depends on, so that no other's change reruns it."""
    used = [name for name in needs_of(rule, settings) if name.startswith("settings.")]
    return {name: setting(settings, name) for name in used}


def modules_run(rule: str) -> list[Path]:
    """The modules of a rule's stages, which its script imports only by name."""
    given = {name for stage in stages_of(rule) for name in stage.arguments.values()}
    unstored = [stage for stage in STAGES.values() if stage.name in given and not stage.rule]
    modules = {stage.function.rpartition(".")[0] for stage in stages_of(rule) + unstored}
    return [PACKAGE.joinpath("station", *name.split(".")).with_suffix(".py") for name in modules]


def _account(stage: Stage) -> str:
    return account_path(Path(), stage.account).as_posix()


def _files(stage: Stage) -> list[str]:
    return [*stage.files.values(), _account(stage)]


def function_of(stage: Stage) -> Any:
    """The stage's function."""
    module, _, name = stage.function.rpartition(".")
    return getattr(import_module(f"surgemax.station.{module}"), name)


def run_stages(
    job: Job, work: Callable[[Job, Path], Sequence[Result]], on_failure: OnFailure = None
) -> None:
    """Call `work` with the station's folder, and write its results there."""
    run_station_job(job, lambda job, _: work(job, folder_of(job)), on_failure, folder_of(job))


class JobStages:
    """Runs the stages of the job's rule, and reads those of earlier rules from their files."""

    def __init__(self, job: Job) -> None:
        self._job, self._folder = job, folder_of(job)

    def own_results(self) -> list[Result]:
        """The results that the rule is to write."""
        return [getattr(self, stage.name) for stage in stages_of(self._job.rule)]

    def __getattr__(self, name: str) -> Any:
        if name not in STAGES:
            raise AttributeError(f"There is no stage {name!r}.")
        stage = STAGES[name]
        made = function_of(stage)
        if str(account_path(self._folder, stage.account)) in self._job.input.after:
            kind = made if isinstance(made, type) else get_type_hints(made)["return"]
            result = read_result(self._folder, kind)
        else:
            result = made(**{key: self._argument(given) for key, given in stage.arguments.items()})
        return vars(self).setdefault(name, result)

    def _argument(self, given: str) -> Any:
        name, _, part = given.partition(".")
        if name == "settings" and part:
            return self._job.params.settings[given]
        if part and str(account_path(self._folder, STAGES[name].account)) in self._job.input.after:
            return read_frame(self._folder / STAGES[name].files[part])
        return getattr(getattr(self, name), part) if part else getattr(self, name)


def wired_stages(job: Job, folder: Path) -> list[Result]:
    """The work of a rule that does nothing but run its stages."""
    return JobStages(job).own_results()
