"""Grade a station `sound`, `review` or `not to be used`, and give the reasons."""

from collections.abc import Sequence
from dataclasses import dataclass

from surgemax.common.messages import Concerns, Message, Weight, gravest_first
from surgemax.station.verdict import cyclones, record, surge, water
from surgemax.station.verdict.case import Case

GRADES = ("sound", "review", "not to be used")


@dataclass(frozen=True)
class Verdict:
    """A grade and the reasons for it, gravest first. Remarks do not lower the grade.

    `grade` is the worse of the grades of the `surge` and of the still `water` level.
    """

    grade: str
    reasons: list[str]
    remarks: list[str]
    surge: str | None = None
    water: str | None = None

    def __str__(self) -> str:
        return " ".join([f"{self.grade.capitalize()}.", *self.reasons])


def gather_messages(case: Case) -> list[Message]:
    """What the checks find and what the stages noted, gravest first."""
    if case.recommended.empty:
        text = "No estimator could be recommended."
        found = [Message(text, Weight.UNUSABLE, Concerns.SURGE, code="no_estimator")]
    else:
        found = [message for check in surge.CHECKS for message in check(case)]
    results = [*vars(case.record).values(), *vars(case.answer).values()]
    return gravest_first(
        [
            *(message for check in record.CHECKS for message in check(case)),
            *(message for check in cyclones.CHECKS for message in check(case)),
            *found,
            *(message for check in water.CHECKS for message in check(case)),
            *(note for result in results for note in result.notes),
        ]
    )


def verdict_of(messages: Sequence[Message]) -> Verdict:
    """Each level has the grade of the gravest message that concerns it."""

    def grade(*levels: Concerns) -> str:
        return GRADES[max([0, *(m.weight for m in messages if m.concerns in levels)])]

    return Verdict(
        grade(*Concerns),
        [message for message in messages if message.weight > Weight.REMARK],
        [message for message in messages if message.weight == Weight.REMARK],
        grade(Concerns.SURGE, Concerns.BOTH),
        grade(Concerns.WATER, Concerns.BOTH),
    )


def judge(case: Case) -> Verdict:
    """The verdict on a station's results."""
    return verdict_of(gather_messages(case))
