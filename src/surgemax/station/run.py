"""Run a station's stages as `wiring` lists them, each once, when it is first needed."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from surgemax.station.wiring import STAGES, Stage, setting

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

    from surgemax.config.keywords import Keywords


def function_of(stage: Stage) -> Any:
    """The stage's function. Only now is its module imported, so a job loads just what it runs."""
    module, _, name = stage.function.rpartition(".")
    return getattr(import_module(f"surgemax.station.{module}"), name)


class Stages:
    """Each stage is an attribute, holding its function's result."""

    def __init__(self, source: Any, settings: "Keywords") -> None:
        self.source, self.settings = source, settings
        self._started: dict[str, Future] = {}

    def __getattr__(self, name: str) -> Any:
        if name not in STAGES:
            raise AttributeError(f"There is no stage {name!r}.")
        vars(self)[name] = result = self._result(STAGES[name])
        return result

    @property
    def choice(self) -> Any:
        """The recommended levels, for which `bayes` need not wait for the other estimators."""
        choices = import_module("surgemax.station.answer.choice")
        if self.settings.recommend == "trial":
            return choices.trial_choice(self.maxima, self.levels, self.trial, self.gaps)
        return choices.bayes_choice(self.headline)

    def start(self, name: str, helper: "Executor") -> None:
        """Have another process run a stage, until its result is asked for."""
        self._started[name] = helper.submit(
            function_of(STAGES[name]), **self._arguments(STAGES[name])
        )

    def _result(self, stage: Stage) -> Any:
        if stage.name in self._started:
            return self._started[stage.name].result()
        return function_of(stage)(**self._arguments(stage))

    def _arguments(self, stage: Stage) -> dict[str, Any]:
        return {name: self._argument(given) for name, given in stage.arguments.items()}

    def _argument(self, given: str) -> Any:
        name, _, part = given.partition(".")
        if name == "settings" and part:
            return setting(self.settings.plain(), given)
        return getattr(getattr(self, name), part) if part else getattr(self, name)
