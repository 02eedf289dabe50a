"""The HTML report: one section per station, and the page around them."""

import base64
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup, escape

from surgemax.common.lengths import UNIT_NAMES
from surgemax.report.labels import datum_of, length, metres, middle_design, number, span

RUNAWAY = 100  # metres: a level this high is an estimator that has run off, not a surge


@pass_context
def _shown(context: Context, value: float | None, decimals: int = 2) -> str:
    """Metres in the page's display unit."""
    return length(value, context["unit"], decimals)


_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    "number": number,
    "metres": metres,
    "shown": _shown,
    "datum_of": datum_of,
    "period": "{:,}-year".format,
    "middle_design": middle_design,
    "span": lambda years: span(years, "–"),
    "sane": lambda value: f"over {RUNAWAY}" if value and value >= RUNAWAY else number(value),
    "keys": lambda text: Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text)))),
    "percent": lambda share: f"{share:.0%}" if share < 0.995 else "> 99%",
    "png": lambda image: "data:image/png;base64," + base64.b64encode(image).decode(),
    "svg": lambda image: "data:image/svg+xml;base64," + base64.b64encode(image).decode(),
    "when": lambda time: f"{time:%Y-%m-%d %H:%M}",
    "p": lambda value: "< 0.001" if value < 0.001 else f"= {value:.3f}",
}


_TEMPLATES.globals["RUNAWAY"] = RUNAWAY


def render_answer(context: Mapping[str, Any]) -> str:
    """The verdict and the levels alone, for a notebook."""
    return _TEMPLATES.get_template("templates/notebook.html.j2").render(
        context, **_units(context["station"])
    )


def render_section(context: Mapping[str, Any]) -> str:
    """One station's part of the report."""
    from surgemax.quality.missingness.recommendation import (
        MOST_FAILURES,  # the page alone needs no pandas
    )

    template = _TEMPLATES.get_template("templates/station.html.j2")
    return template.render(context, most_failures=MOST_FAILURES, **_units(context["settings"]))


def render_report(
    overview: Sequence[Mapping[str, Any]],
    sections: Iterable[str],
    periods: Sequence[int],
    version: str,
    reproduction: Mapping[str, Any] | None = None,
) -> Iterator[str]:
    """The page, in pieces, so that a thousand sections need not be in memory together."""
    style = Markup((Path(__file__).parent / "templates/report.css").read_text(encoding="utf-8"))
    return _TEMPLATES.get_template("templates/report.html.j2").generate(
        overview=overview,
        sections=map(Markup, sections),
        period=next((s["period"] for s in overview if s.get("period")), periods[-1]),
        **_units(next((s for s in overview if not s["failure"]), {})),
        version=version,
        style=style,
        reproduction=reproduction,
    )


def _units(settings: Mapping[str, Any]) -> dict[str, str]:
    unit = settings.get("display_units", "m")
    return {"unit": unit, "unit_name": UNIT_NAMES[unit]}
