"""The inputs, outputs and parameters of a station's rules, as `stages.wiring` implies them.

Paths are relative to the station's folder. The Snakefile imports this, so it stays light.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from surgemax.pipeline.digest import PACKAGE
from surgemax.station.outputs.layout import account_path
from surgemax.station.wiring import STAGES, Stage, needs_of, setting, stages_of

Settings = Mapping[str, Any]  # from `config.per_station.station_settings`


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
