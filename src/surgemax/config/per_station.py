"""A station's share of the config, as plain values. The Snakefile imports this, so it is light."""

from collections.abc import Mapping
from typing import Any

from surgemax.config.settings import StationSettings

NOT_ABOUT_RESULTS = ("downloads", "figures", "quality")


def flags_excluded(entry: Mapping[str, Any], config: Mapping[str, Any]) -> list[str]:
    """The kinds of flag that become gaps at this station."""
    own = entry.get("exclude_flags")
    return config["quality"]["exclude_flags"] if own is None else own


def station_settings(entry: Mapping[str, Any], config: Mapping[str, Any]) -> dict[str, Any]:
    """The station's own keys and the shared ones, side by side."""
    kinds = flags_excluded(entry, config)
    # `keep` bears on the paper's record only where flags are left out.
    derived = {"exclude_flags": kinds, "keep_from_flags": entry["keep"] if kinds else []}
    return {**config, **entry, **derived}


def settings_shown(entry: Mapping[str, Any], config: Mapping[str, Any]) -> dict[str, Any]:
    """All that a station's results depend on, as its section of the report lists it."""
    own = {key: value for key, value in entry.items() if value not in (None, [], {})}
    shared = {
        key: config[key] for key in StationSettings.model_fields if key not in NOT_ABOUT_RESULTS
    }
    return own | shared | {"exclude_flags": flags_excluded(entry, config)}
