"""What every section of the config shares."""

from collections.abc import Sequence
from typing import Annotated, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

Item = TypeVar("Item")


class Section(BaseModel):
    """Unknown keys are errors, so that a typo cannot silently leave a default in force."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )


def _no_repeats(values: Sequence[Item]) -> Sequence[Item]:
    if len(set(values)) < len(values):
        raise ValueError("a value is repeated; list each once")
    return values


Choices = Annotated[list[Item], Field(min_length=1), AfterValidator(_no_repeats)]
FlagKind = Literal["clock", "spike", "flat", "datum"]
