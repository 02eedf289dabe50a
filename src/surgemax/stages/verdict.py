"""Grade a station `sound`, `review` or `not to be used`, and give the reasons."""

from dataclasses import dataclass

from surgemax.stages.weaknesses import CHECKS, Case, Weight

GRADES = ("sound", "review", "not to be used")


@dataclass(frozen=True)
class Verdict:
    """A grade and the reasons for it, gravest first. Remarks do not lower the grade."""

    grade: str
    reasons: list[str]
    remarks: list[str]

    def __str__(self) -> str:
        return " ".join([f"{self.grade.capitalize()}.", *self.reasons])


def judge(case: Case) -> Verdict:
    """The grade is that of the gravest finding."""
    if case.recommended.empty:
        return Verdict(GRADES[Weight.UNUSABLE], ["No estimator could be recommended."], [])
    found = sorted((f for check in CHECKS for f in check(case)), key=lambda f: -f[0])
    return Verdict(
        GRADES[found[0][0] if found else Weight.REMARK],
        [text for weight, text in found if weight],
        [text for weight, text in found if not weight],
    )
