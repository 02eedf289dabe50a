"""Keep the module paths and names of earlier releases working. New code has no need of this.

`MOVED` is the one table. Importing `surgemax` installs the finder that serves it.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# Old module or module:name, and where it is now. All are within `surgemax`.
MOVED = {
    "analysis.steps": "stages.run",
    "analysis.steps:Steps": "stages.run:Stages",
    "cli.terminal.options": "retired",
    "cli.terminal.options:TARGETS": "cli.terminal.closing:TARGETS",
    "cli.terminal.transcript:Message": "cli.terminal.transcript:JobLine",
    "downloads.chs": "downloads.services.chs",
    "downloads.collector:Source": "downloads.collector:ReplyKind",
    "downloads.gesla": "downloads.services.gesla",
    "downloads.noaa": "downloads.services.noaa",
    "downloads.provider": "downloads.services.provider",
    "downloads.uhslc": "downloads.services.uhslc",
    "extremes.anchors": "extremes.solver.anchors",
    "extremes.bayes": "extremes.bayesian.posterior",
    "extremes.bootstrap": "extremes.estimators.bootstrap",
    "extremes.diagnostics": "extremes.bayesian.positions",
    "extremes.drift": "extremes.other_methods.drift",
    "extremes.em": "extremes.estimators.em",
    "extremes.estimators": "extremes.estimators.registry",
    "extremes.events": "extremes.maxima",
    "extremes.evidence": "extremes.bayesian.evidence",
    "extremes.evidence:Estimate": "testing:Estimate",
    "extremes.evidence:FLAT_SLOPE": "testing:FLAT_SLOPE",
    "extremes.evidence:log_likelihood": "testing:log_likelihood",
    "extremes.evidence:maximum_likelihood": "testing:maximum_likelihood",
    "extremes.fit": "extremes.estimators.fit",
    "extremes.fit_check": "extremes.bayesian.fit_check",
    "extremes.levels": "extremes.estimators.levels",
    "extremes.likelihood": "extremes.solver.likelihood",
    "extremes.lmoments": "extremes.other_methods.lmoments",
    "extremes.newton": "extremes.solver.newton",
    "extremes.pareto": "extremes.other_methods.pareto",
    "extremes.peaks": "extremes.other_methods.peaks",
    "extremes.peaks:HOURS_IN_YEAR": "constants:HOURS_A_YEAR",
    "extremes.positions": "extremes.bayesian.positions",
    "extremes.priors": "extremes.bayesian.priors",
    "extremes.problem": "extremes.estimators.problem",
    "extremes.profile": "extremes.estimators.profile",
    "extremes.profile:FREE": "retired:FREE",
    "extremes.quadrature": "extremes.bayesian.quadrature",
    "extremes.search": "extremes.solver.search",
    "extremes.starts": "extremes.solver.starts",
    "extremes.status": "extremes.solver.status",
    "extremes.trend": "extremes.other_methods.trend",
    "gauges.agreement": "gauges.joining.agreement",
    "gauges.aligned": "gauges.tables.delimited",
    "gauges.attributes": "gauges.arrays.attributes",
    "gauges.basis": "gauges.joining.basis",
    "gauges.cf": "gauges.arrays.cf",
    "gauges.columns": "gauges.tables.columns",
    "gauges.counts": "gauges.times.counts",
    "gauges.dates": "gauges.times.dates",
    "gauges.decoding": "gauges.text.decoding",
    "gauges.delimited": "gauges.tables.delimited",
    "gauges.epochs": "gauges.times.epochs",
    "gauges.flags": "gauges.levels.flags",
    "gauges.formats": "gauges.tables.formats",
    "gauges.gaps": "gauges.levels.gaps",
    "gauges.gaps:flagged_rows": "retired:flagged_rows",
    "gauges.header": "gauges.tables.header",
    "gauges.hourly": "gauges.joining.hourly",
    "gauges.interpret": "gauges.tables.interpret",
    "gauges.layout": "gauges.tables.layout",
    "gauges.levels": "gauges.levels.numbers",
    "gauges.markup": "gauges.tables.markup",
    "gauges.netcdf": "gauges.arrays.netcdf",
    "gauges.packed": "gauges.times.counts",
    "gauges.piece": "gauges.joining.piece",
    "gauges.piece:read_piece": "retired:read_piece",
    "gauges.repeats": "gauges.joining.repeats",
    "gauges.replies": "gauges.tables.replies",
    "gauges.rows": "gauges.tables.rows",
    "gauges.selection": "gauges.tables.selection",
    "gauges.settle": "gauges.levels.settle",
    "gauges.sources": "gauges.text.unpacking",
    "gauges.sources:Source": "gauges.text.unpacking:Unpacked",
    "gauges.stamps": "gauges.times.stamps",
    "gauges.statements": "gauges.tables.statements",
    "gauges.station": "gauges.joining.station",
    "gauges.table": "gauges.tables.table",
    "gauges.timing": "gauges.times.timing",
    "gauges.units": "gauges.levels.units",
    "gauges.variables": "gauges.arrays.variables",
    "gauges.workbook": "gauges.text.workbook",
    "gauges.zones": "gauges.times.zones",
    "opinions.disagreement": "opinions.second",
    "pipeline.figures": "outputs.figures",
    "pipeline.frames": "outputs.frames",
    "pipeline.job:read_json": "outputs.json_files:read_json",
    "pipeline.job:write_json": "outputs.json_files:write_json",
    "pipeline.layout": "outputs.layout",
    "pipeline.overview": "outputs.overview",
    "pipeline.provenance": "outputs.provenance",
    "pipeline.quick_start": "retired",
    "pipeline.report": "outputs.report",
    "pipeline.section": "outputs.section",
    "pipeline.shown": "config.per_station",
    "pipeline.snakemake_main": "retired",
    "pipeline.stage": "pipeline.accounts",
    "pipeline.stage:ROUTINE": "retired:ROUTINE",
    "pipeline.stage:run_stage": "pipeline.accounts:run_download",
    "pipeline.stages": "pipeline.station_job",
    "pipeline.store": "outputs.store",
    "pipeline.tables": "outputs.tables",
    "pipeline.warm": "retired",
    "pipeline.warm:hand_over": "retired:nothing",
    "pipeline.warm:serve": "retired:nothing",
    "pipeline.warm:start_server": "retired:nothing",
    "pipeline.warm_start": "retired",
    "quality.clock:Evidence": "quality.clock:Criterion",
    "reporting.answer_plots": "reporting.figures.answer_plots",
    "reporting.cautions": "stages.verdict.trial",
    "reporting.coastline": "coastline",
    "reporting.document": "reporting.tables.document",
    "reporting.figure_boxplots": "reporting.figures.boxplots",
    "reporting.figure_decomposition": "reporting.figures.decomposition",
    "reporting.figure_missing": "reporting.figures.missing",
    "reporting.figure_scenarios": "reporting.figures.scenarios",
    "reporting.latex": "reporting.tables.latex",
    "reporting.page": "reporting.page.render",
    "reporting.sketches": "reporting.page.sketches",
    "reporting.station_map": "reporting.figures.station_map",
    "reporting.station_plots": "reporting.figures.station_plots",
    "reporting.style": "reporting.figures.style",
    "reporting.table_answers": "reporting.tables.answers",
    "reporting.table_comparison": "reporting.tables.comparison",
    "reporting.table_levels": "reporting.tables.levels",
    "reporting.table_simulation": "reporting.tables.simulation",
    "reporting.table_simulation:PERIOD": "simulation.design:PUBLISHED_PERIOD",
    "screening.peak_shape": "screening.peaks",
    "screening.peaks:CLOSE_KIN_HOURS": "screening.peaks:SPIKES_CLOSE_HOURS",
    "screening.peaks:DOUBTFUL_WALL": "screening.peaks:DOUBTFUL_JUMP",
    "screening.peaks:KIN_HOURS": "screening.peaks:SPIKES_NEAR_HOURS",
    "screening.peaks:MIN_KIN": "screening.peaks:MIN_OTHER_SPIKES",
    "screening.peaks:MIN_KIN_HEIGHT": "screening.peaks:MIN_OTHER_SPIKE_HEIGHT",
    "screening.peaks:SHEER_CONTRAST": "screening.peaks:HIGH_CONTRAST",
    "screening.peaks:SHEER_WALL": "screening.peaks:ABRUPT_JUMP",
    "screening.peaks:SURE_LONE_WALL": "screening.peaks:SURE_JUMP_BESIDE_GAP",
    "screening.peaks:SURE_WALLS": "screening.peaks:SURE_JUMPS",
    "screening.review": "screening.detectors",
    "screening.review:Review": "screening.detectors:DetectorPass",
    "simulation.coverage:PERIOD": "simulation.design:PUBLISHED_PERIOD",
    "stages.choice": "stages.answer.choice",
    "stages.completeness": "stages.as_read.tide",
    "stages.demo": "stages.as_read.demo",
    "stages.gaps": "stages.as_read.gaps",
    "stages.headline": "stages.answer.headline",
    "stages.levels": "stages.as_read.levels",
    "stages.maxima": "stages.as_read.maxima",
    "stages.opinions": "stages.answer.opinions",
    "stages.posterior": "stages.answer.posterior",
    "stages.posterior:position": "stages.as_read.source:position",
    "stages.reading": "stages.as_read.reading",
    "stages.screened": "stages.answer.screened",
    "stages.screened:for_posterior": "retired:for_posterior",
    "stages.source": "stages.as_read.source",
    "stages.tide": "stages.as_read.tide",
    "stages.tide:as_first": "retired:as_first",
    "stages.verdict": "stages.verdict.grade",
    "stages.water": "stages.answer.water",
    "stages.weaknesses": "stages.verdict.surge",
    "synthetic.faults": "testing",
    "synthetic.gauge:HOURS_PER_YEAR": "constants:HOURS_A_YEAR",
}


def _module(name: str) -> ModuleType:
    return import_module(f"surgemax.{name}")


def _old_name(module: str, name: str) -> Any:
    if target := MOVED.get(f"{module}:{name}"):
        home, _, new_name = target.partition(":")
        return getattr(_module(home), new_name)
    if module in MOVED and not name.startswith("__"):
        return getattr(_module(MOVED[module]), name)
    raise AttributeError(f"module 'surgemax.{module}' has no attribute {name!r}")


class _WithOldNames(SourceFileLoader):
    """Loads a module that is still there, but has lost names or become a package."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_old_name, self.name.removeprefix("surgemax."))


class OldPaths:
    """Finds the modules that the table speaks of, and loads those that are gone."""

    modules = frozenset(f"surgemax.{key.partition(':')[0]}" for key in MOVED)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self.modules:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        spec.loader = _WithOldNames(name, spec.origin)
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("surgemax.")
        home = _module(MOVED[old])
        if any(key.startswith(f"{old}:") for key in MOVED):
            public = {name: value for name, value in vars(home).items() if name[0] != "_"}
            vars(module).update(public, __getattr__=partial(_old_name, old))
        else:  # the very same module, so that setting one of its constants still has effect
            sys.modules[module.__name__] = home
