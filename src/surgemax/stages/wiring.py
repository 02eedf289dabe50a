"""A station's share of the config, as plain values. The Snakefile imports this, so it is light."""

from collections.abc import Mapping
from typing import Any

from surgemax.config.settings import StationSettings

NOT_ABOUT_RESULTS = ("downloads", "figures", "quality")


def flags_excluded(entry: Mapping[str, Any], config: Mapping[str, Any]) -> list[str]:
    """The kinds of flag that become gaps at this station."""
    own = entry.get("exclude_flags")
    return config["quality"]["exclude_flags"] if own is None else own


def settings_shown(entry: Mapping[str, Any], config: Mapping[str, Any]) -> dict[str, Any]:
    """All that a station's results depend on, as its section of the report lists it."""
    own = {key: value for key, value in entry.items() if value not in (None, [])}
    shared = {
        key: config[key] for key in StationSettings.model_fields if key not in NOT_ABOUT_RESULTS
    }
    return own | shared | {"exclude_flags": flags_excluded(entry, config)}
