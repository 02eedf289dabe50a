"""Where each file's time zone and unit came from, and whether the files agree with the settings."""

from dataclasses import dataclass
from typing import Literal

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import example, setting


@dataclass(frozen=True)
class Basis:
    """A file's time zone or unit. `agrees` is False if the file contradicts the setting."""

    origin: Literal["file", "option", "assumed"]
    value: str
    agrees: bool = True


def check_bases(bases: list[tuple[str, Basis]], key: str, option: str | None, notes: Notes) -> None:
    """Compare the labelled files with each other and with the setting `key`."""
    contrary = [(label, basis) for label, basis in bases if not basis.agrees]
    # The setting is for files that do not say. With none of those, it can only be a correction.
    if contrary and not any(basis.origin == "option" for _, basis in bases):
        label, basis = contrary[0]
        raise SurgemaxError(
            f"{label} states {basis.value}, but {setting(key)} is {option}. "
            f"Remove the setting or, if the file is wrong, add {example('overrule', key)} "
            "(`overrule`).",
            code="contradicted",
        )
    for label, basis in contrary:
        sentence = f"Kept {basis.value}, as stated in {{n}} file(s) despite the setting {option}"
        notes.add(sentence, first=label, code="setting_not_applied")
    assumed = {basis.value: label for label, basis in bases if basis.origin == "assumed"}
    stated = {basis.value: label for label, basis in bases if basis.origin == "file"}
    for value, label in assumed.items():
        if others := stated.keys() - {value}:
            other = min(others)
            raise SurgemaxError(
                f"{stated[other]} states {other}, so {value} cannot be assumed for {label}. "
                f"Set {setting(key)}; it applies to the files that do not say.",
                code="cannot_assume",
            )
