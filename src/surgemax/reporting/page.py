"""The HTML report: one section per station, and the page around them."""

import base64
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from surgemax.reporting.labels import number

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    "number": number,
    "svg": lambda image: "data:image/svg+xml;base64," + base64.b64encode(image).decode(),
    "when": lambda time: f"{time:%Y-%m-%d %H:%M}",
    "p": lambda value: "< 0.001" if value < 0.001 else f"= {value:.3f}",
}


def render_section(context: Mapping[str, Any]) -> str:
    """One station's part of the report."""
    return _TEMPLATES.get_template("templates/station.html.j2").render(context)


def render_report(
    overview: Sequence[Mapping[str, Any]],
    sections: Iterable[str],
    periods: Sequence[int],
    version: str,
) -> Iterator[str]:
    """The page, in pieces, so that a thousand sections need not be in memory together."""
    style = Markup((Path(__file__).parent / "templates/report.css").read_text(encoding="utf-8"))
    return _TEMPLATES.get_template("templates/report.html.j2").generate(
        overview=overview,
        sections=map(Markup, sections),
        periods=periods,
        version=version,
        style=style,
    )
