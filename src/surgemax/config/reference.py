"""The JSON schema and the manual's table of keys, both made from the model."""

import json

from pydantic import BaseModel

from surgemax.config.base import section_of
from surgemax.config.settings import Settings
from surgemax.config.station import Station


def json_schema() -> str:
    """The schema, for editors that check and complete YAML."""
    draft = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(draft | Settings.model_json_schema(), indent=2) + "\n"


def key_tables() -> str:
    """Markdown tables of every key with its default."""
    head = ["| Key | Default | Meaning |", "|---|---|---|"]
    lines = ["## Keys of a station", "", *head, *_rows(Station), "", "## Other keys", ""]
    return "\n".join([*lines, *head, *_rows(Settings)]) + "\n"


def _rows(model: type[BaseModel], prefix: str = "") -> list[str]:
    rows = []
    for name, field in model.model_fields.items():
        if not isinstance(field.default, BaseModel):
            unstated = field.is_required() or field.default is None or name == "stations"
            default = "" if unstated else "`" + json.dumps(field.default).replace('"', "") + "`"
            rows.append(f"| `{prefix}{field.alias or name}` | {default} | {field.description} |")
        if (section := section_of(field)) and name != "stations":
            rows += _rows(section, f"{name}.")
    return rows
