"""What each piece of evidence did to the graded levels."""

from surgemax.common.messages import Message, Weight
from surgemax.station.answer.evidence import PIECES
from surgemax.station.verdict.case import Case, Findings


def _without_each(case: Case) -> Findings:
    rows = {"surge": case.bayes}
    rows |= {"still water": case.row(case.water.levels)} if case.water else {}
    for piece in PIECES:
        if any(row[piece.column] != row["level"] for row in rows.values()):
            moves = ", and the ".join(
                f"{name} from {row[piece.column]:.2f} to {row['level']:.2f} m"
                for name, row in rows.items()
            )
            text = f"{piece.title} move the {case.period}-year {moves}."
            yield Message(text, Weight.REMARK, code=piece.column)


CHECKS = (_without_each,)
