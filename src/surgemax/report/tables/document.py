"""All tables and figures as one LaTeX document."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from surgemax.common.atomic import atomic_path
from surgemax.common.errors import SurgemaxError
from surgemax.report.tables.latex import escape

PASSES = 3  # longtable settles its column widths on the third
PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,booktabs,longtable,graphicx}
\usepackage[margin=20mm]{geometry}
\setlength{\parindent}{0pt}
\newcounter{extra}
% A character that pdfLaTeX has no glyph for is shown by its code, instead of stopping the run.
\newcommand{\fallback}[2]{\ifcsname u8:\detokenize{#1}\endcsname
  \else\DeclareUnicodeCharacter{#2}{[U+#2]}\fi}
"""
OPENING = r"""\begin{document}
\section*{Storm-surge return levels from records with gaps}
Tables and figures made by surgemax. Numbered items correspond to those of McVittie and Murphy,
\emph{Estimating Extreme Wave Surges in the Presence of Missing Data} (arXiv:2506.15970);
S marks its supplement, and X what the paper does not have.\par\bigskip
"""


def document_source(figures: Sequence[tuple[Path, str]], tables: Sequence[Path]) -> str:
    """The document, given figures with their captions, and tables named for their numbers."""
    parts = []
    for path, caption in figures:
        parts.append(
            rf"\begin{{minipage}}{{\linewidth}}\centering\includegraphics"
            rf"[width=\linewidth,height=0.93\textheight,keepaspectratio]{{{path.name}}}\par"
            rf"\raggedright\small Figure {_number(path)}: "
            rf"{escape(caption)}\end{{minipage}}\par\bigskip"
        )
    for path in tables:
        if number := _number(path):
            numbering = rf"\renewcommand{{\thetable}}{{{number}}}"
        else:
            numbering = (
                r"\setcounter{table}{\value{extra}}\renewcommand{\thetable}{X\arabic{table}}"
            )
        keep_count = "" if number else r"\setcounter{extra}{\value{table}}"
        room = r"\par\ifdim\dimexpr\pagegoal-\pagetotal\relax<0.47\textheight\clearpage\fi"
        parts.append(f"{room}{numbering}\n{path.read_text(encoding='utf-8')}{keep_count}")
    body = "\n".join(parts)
    fallbacks = "".join(
        rf"\fallback{{{c}}}{{{ord(c):04X}}}" + "\n" for c in sorted(set(body)) if not c.isascii()
    )
    return f"{PREAMBLE}{fallbacks}{OPENING}{body}\n\\end{{document}}\n"


def compile_pdf(source: str, figures: Sequence[Path], output: Path) -> str:
    """Run pdfLaTeX in a scratch folder and return its log."""
    program = shutil.which("pdflatex")
    if program is None:
        raise SurgemaxError(
            "The `pdf` target needs pdflatex. On Debian or Ubuntu: apt-get install "
            "texlive-latex-base texlive-latex-recommended lmodern. No other target needs it."
        )
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for figure in figures:
            shutil.copy(figure, folder)
        (folder / "all.tex").write_text(source, encoding="utf-8")
        command = [
            program,
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "all.tex",
        ]
        for _ in range(PASSES):
            run = subprocess.run(
                command,
                cwd=folder,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                check=False,
            )
            if run.returncode:
                raise SurgemaxError(f"pdflatex failed:\n{run.stdout[-1500:]}")
        with atomic_path(output) as partial:
            shutil.copy(folder / "all.pdf", partial)
    return run.stdout


def _number(path: Path) -> str:
    match = re.match(r"(?:figure|table)(S?\d+)_", path.name)
    return match[1] if match else ""
