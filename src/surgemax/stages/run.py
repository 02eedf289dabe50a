"""Run a station's stages as `wiring` lists them, each once, when it is first needed."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from surgemax.stages.wiring import STAGES, Stage, setting

if TYPE_CHECKING:
    from surgemax.config.keywords import Keywords


def function_of(stage: Stage) -> Any:
    """The stage's function. Only now is its module imported, so a job loads just what it runs."""
    module, _, name = stage.function.rpartition(".")
    return getattr(import_module(f"surgemax.stages.{module}"), name)


class Stages:
    """Each stage is an attribute, holding its function's result."""

    def __init__(self, source: Any, settings: "Keywords") -> None:
        self.source, self.settings = source, settings

    def __getattr__(self, name: str) -> Any:
        if name not in STAGES:
            raise AttributeError(f"There is no stage {name!r}.")
        vars(self)[name] = result = self._result(STAGES[name])
        return result

    @property
    def choice(self) -> Any:
        """The recommended levels, for which `bayes` need not wait for the other estimators."""
        choices = import_module("surgemax.stages.answer.choice")
        if self.settings.recommend == "trial":
            return choices.trial_choice(self.maxima, self.levels, self.trial, self.gaps)
        return choices.bayes_choice(self.headline)

    def _result(self, stage: Stage) -> Any:
        values = {name: self._argument(given) for name, given in stage.arguments.items()}
        return function_of(stage)(**values)

    def _argument(self, given: str) -> Any:
        name, _, part = given.partition(".")
        if name == "settings" and part:
            return setting(self.settings.plain(), given)
        return getattr(getattr(self, name), part) if part else getattr(self, name)
