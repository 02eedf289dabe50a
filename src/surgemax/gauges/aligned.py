"""Put the cells of short rows under their columns, in a table that is laid out with spaces."""

import re

import numpy as np

_CELL = re.compile(r"\S+")
_MODEL_ROWS = 200


def placed_rows(lines: list[str], counts: np.ndarray, width: int) -> dict[int, list[str]]:
    """Return `width` cells, some empty, for each short line whose blanks show by position."""
    full = np.flatnonzero(counts == width)
    if not len(full):
        return {}
    models = [lines[row] for row in full[np.linspace(0, len(full) - 1, _MODEL_ROWS).astype(int)]]
    spans = [[cell.span() for cell in _CELL.finditer(line)] for line in models]
    edges = [
        _edge(np.array(each)) for each in zip(*(s for s in spans if len(s) == width), strict=True)
    ]
    padded = any("  " in line.strip() for line in models)
    placed = {}
    for row in np.flatnonzero((counts > 0) & (counts < width)).tolist():
        # With single spaces throughout, the next cell moves into an absent one's place.
        shows = padded or "  " in lines[row].rstrip("\n")
        if shows and edges and (cells := _place(lines[row], edges)):
            placed[row] = cells
    return placed


def _edge(spans: np.ndarray) -> tuple[int, int] | None:
    """Return the side (0 left, 1 right) on which a column is flush, and the position there."""
    for side in (1, 0):
        positions, counts = np.unique(spans[:, side], return_counts=True)
        if counts.max() >= 0.97 * len(spans):
            return side, int(positions[counts.argmax()])
    return None


def _place(line: str, edges: list[tuple[int, int] | None]) -> list[str] | None:
    found = list(_CELL.finditer(line))
    cells = []
    for edge in edges:
        if edge is None:
            return None
        fits = bool(found) and found[0].span()[edge[0]] == edge[1]
        cells.append(found.pop(0)[0] if fits else "")
    if not found:
        return cells if sum(map(bool, cells)) > 1 else None
    # Some writers give a blank less room than a number, which shifts the rest of the line.
    blank, texts = cells.index(""), line.split()
    if blank and len(texts) == len(edges) - 1:
        before, after = list(_CELL.finditer(line))[blank - 1 : blank + 1]
        if after.start() - before.end() > 1:
            return [*texts[:blank], "", *texts[blank:]]
    return None
