"""Look at a reader's notes and refusals by their codes and figures, whatever their wording."""

import re

import pytest

from surgemax.common.errors import SurgemaxError


def codes(notes):
    return {note.code for note in notes}


def counted(notes, code):
    """The count that each note of this kind gives first."""
    figures = (re.search(r"\d[\d,]*", note)[0] for note in notes if note.code == code)
    return [int(figure.replace(",", "")) for figure in figures]


def said(notes, code):
    """The notes of this kind, in which to look for a file, a line or a key."""
    return " ".join(note for note in notes if note.code == code)


def refused(code, naming=None):
    """Expect a refusal of this kind. `naming` is a pattern for a figure, file, line or key."""
    return pytest.raises(SurgemaxError, match=naming, check=lambda error: error.code == code)
