"""Grade a station `sound`, `accepted`, `review` or `not to be used`, and give the reasons."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from surgemax.common.messages import Concerns, Message, Weight, gravest_first
from surgemax.station.verdict import cyclones, evidence, record, surge, water
from surgemax.station.verdict.case import Case

GRADES = ("sound", "review", "not to be used")  # by the gravest weight
ACCEPTED = "accepted"  # in place of `review`, once the engineer has answered every reason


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
    answers: dict[str, str] = field(default_factory=dict)  # why, by the code of an accepted reason

    def __str__(self) -> str:
        return " ".join([f"{self.grade.capitalize()}.", *self.reasons])


def gather_messages(case: Case) -> list[Message]:
    """What the checks find and what the stages noted, gravest first."""
    checks = *record.CHECKS, *cyclones.CHECKS, *surge.CHECKS, *water.CHECKS, *evidence.CHECKS
    results = [*vars(case.record).values(), *vars(case.answer).values()]
    found = [message for check in checks for message in check(case)]
    messages = gravest_first([*found, *(note for result in results for note in result.notes)])
    if no_sea := [message for message in messages if message.code == "not_sea_level"]:
        return no_sea + [m for m in messages if m.weight < Weight.REMARK]  # others are false causes
    return messages


def verdict_of(messages: Sequence[Message], accept: Mapping[str, str] | None = None) -> Verdict:
    """Each level has the grade of the gravest message that concerns it."""
    doubts = {message.code for message in messages if message.weight == Weight.REVIEW}
    answers = {code: why for code, why in (accept or {}).items() if code in doubts}

    def grade(*levels: Concerns) -> str:
        own = [m for m in messages if m.concerns in levels and m.weight > Weight.REMARK]
        gravest = max((message.weight for message in own), default=Weight.REMARK)
        answered = gravest == Weight.REVIEW and all(message.code in answers for message in own)
        return ACCEPTED if answered else GRADES[gravest]

    return Verdict(
        grade(*Concerns),
        [message for message in messages if message.weight > Weight.REMARK],
        [message for message in messages if message.weight == Weight.REMARK],
        grade(Concerns.SURGE, Concerns.BOTH),
        grade(Concerns.WATER, Concerns.BOTH),
        answers,
    )


def idle_acceptances(messages: Sequence[Message], accept: Mapping[str, str]) -> Iterator[Message]:
    """The entries of `accept` that answer no reason for review."""
    reviews = list(dict.fromkeys(m.code for m in messages if m.weight == Weight.REVIEW))
    for code in accept:
        if any(m.code == code and m.weight == Weight.UNUSABLE for m in messages):
            text = f"`accept.{code}` has no effect: that fault must be mended, not accepted."
            yield Message(text, Weight.REMARK, code="cannot_accept")
        elif code not in reviews:
            yield Message(
                f"`accept.{code}` matches no reason for review here "
                f"({', '.join(reviews) or 'there is none'}). Correct it, or remove it.",
                Weight.REMARK,
                code="idle_acceptance",
            )


def judge(case: Case) -> Verdict:
    """The verdict on a station's results."""
    return verdict_of(gather_messages(case))
