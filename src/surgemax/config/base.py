"""What every section of the config shares."""

from collections.abc import Sequence
from inspect import isclass
from typing import Annotated, Literal, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, Field
from pydantic.fields import FieldInfo

Item = TypeVar("Item")


class Section(BaseModel):
    """Unknown keys are errors, so that a typo cannot silently leave a default in force."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )


def section_of(field: FieldInfo) -> type[BaseModel] | None:
    """The model that a key holds, alone, optionally or in a list; None for a plain value."""
    kinds = (field.annotation, *get_args(field.annotation))
    return next((kind for kind in kinds if isclass(kind) and issubclass(kind, BaseModel)), None)


def no_repeats(values: Sequence[Item]) -> Sequence[Item]:
    """Refuse a list that holds a value twice."""
    if len(set(values)) < len(values):
        raise ValueError("a value is repeated; list each once")
    return values


Choices = Annotated[list[Item], Field(min_length=1), AfterValidator(no_repeats)]
FlagKind = Literal["clock", "spike", "flat", "datum"]
