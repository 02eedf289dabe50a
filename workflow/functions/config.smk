# The config is checked by the package's models, whose errors name the file and the line.

import sys
from pathlib import Path

from surgemax.cli.terminal.transcript import USER_ERROR
from surgemax.common.errors import SurgemaxError
from surgemax.config.load import load_settings, read_config


def or_exit(function, *arguments):
    """Snakemake would wrap a user's mistake in a traceback."""
    try:
        return function(*arguments)
    except SurgemaxError as error:
        logger.error(f"surgemax: {error}", extra={"event": USER_ERROR})
        sys.exit(1)


def holds_settings(name):
    return Path(name).exists() and bool(or_exit(read_config, Path(name), {}))


def check_config(name):
    """Refuse unknown keys and fill in the defaults. Scalars are as typed: 00065 is not 53."""
    given = workflow.config_settings
    files = [name, *given.configfiles] if holds_settings(name) else given.configfiles
    checked = or_exit(load_settings, files, given.config).model_dump(mode="json")
    config.clear()
    config.update(checked)
