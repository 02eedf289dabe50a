"""LaTeX building blocks. Tables need the `booktabs` and `longtable` packages."""

import re
import unicodedata
from collections.abc import Sequence

from surgemax.report.labels import metres, number

_ESCAPES = {
    **{symbol: f"\\{symbol}" for symbol in "&%$#_{}"},
    **{symbol: f"{{{symbol}}}" for symbol in "[]*"},  # these would be options of a preceding \\
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"\textquotedbl{}",
}


def escape(text: str) -> str:
    """Text that prints as typed."""
    plain = re.sub(r"[\x00-\x1f\x7f]", " ", unicodedata.normalize("NFC", text))
    escaped = "".join(_ESCAPES.get(character, character) for character in plain)
    return re.sub(r"([-,])(?=\1)", r"\1{}", escaped)  # no ligatures


def tex_number(value: float | None, decimals: int = 2) -> str:
    """`number`, with a true minus sign and dash."""
    return _typeset(number(value, decimals))


def tex_metres(value: float | None) -> str:
    """`metres`, likewise."""
    return _typeset(metres(value))


def _typeset(text: str) -> str:
    return text.replace("-", "$-$").replace("–", "--").replace("∞", r"$\infty$")


def row(*cells: object) -> str:
    """One line of a table, from cells that are already LaTeX."""
    return " & ".join(map(str, cells)) + r" \\"


def spanning(columns: int, text: str, layout: str = "c") -> str:
    """A cell across several columns."""
    return rf"\multicolumn{{{columns}}}{{{layout}}}{{{text}}}"


def paragraph(columns: int, text: str) -> str:
    """Text across the page. It claims no width, which would all go to the last column."""
    box = rf"\makebox[0pt][l]{{\parbox[t]{{\linewidth}}{{\raggedright{text}\strut}}}}"
    return row(spanning(columns, box, "@{}l"))


def long_table(
    caption: str, layout: str, head: Sequence[str], body: Sequence[str], stretched: bool = False
) -> str:
    """A table that breaks across pages and repeats its head; if `stretched`, of full width."""
    if stretched:
        table = long_table(caption, rf"@{{\extracolsep{{\fill}}}}{layout}", head, body)
        return r"{\setlength{\LTleft}{0pt}\setlength{\LTright}{0pt}" + f"\n{table}}}\n"
    heading = [r"\toprule", *head, r"\midrule"]
    lines = [
        r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{{layout}}}",
        rf"\caption{{{caption}}} \\",
        *heading,
        r"\endfirsthead",
        *heading,
        r"\endhead",
        r"\bottomrule",
        r"\endlastfoot",
        *body,
        r"\end{longtable}",
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"
