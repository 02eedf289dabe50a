"""One pass of every detector over a record, given a fit of its mean level and tide."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from surgemax.screening import flagged
from surgemax.screening.finding import Finding, runs
from surgemax.screening.flagged import Flag
from surgemax.screening.fragments import find_fragments
from surgemax.screening.noise import find_noise
from surgemax.screening.peaks import find_narrow_peaks
from surgemax.screening.sea import Sea, storm_size
from surgemax.screening.wrong_tide import find_wrong_tides


class Review:
    """The findings so far, and the record as they leave it for the next detector."""

    def __init__(self, surge: np.ndarray, tide: np.ndarray, kept: np.ndarray) -> None:
        self.sea = Sea(surge.copy(), tide.copy(), storm_size(surge))
        self.kept = kept
        self.findings: list[Finding] = []
        self.removed = np.zeros(len(surge), bool)
        self.mistiming = np.zeros(len(surge))  # what wrong clocks add to the predicted tide

    def add(self, findings: Iterable[Finding]) -> None:
        """Record findings, split where the user's `keep` overrules them, and make the gaps."""
        for finding in findings:
            kept = self.kept[finding.rows]
            for action, mask in ((finding.action, ~kept), ("kept", kept)):
                for part in runs(mask, finding.first):
                    rows = self.sea.observed(part)
                    if not len(rows):
                        continue
                    self.findings.append(Finding(rows[0], rows[-1], finding.kind, action, finding.detail))
                    if action == "removed":
                        self.removed[rows], self.sea.surge[rows] = True, np.nan

    def add_clock(self, flag: Flag) -> None:
        """Correct a clock error, or remove it."""
        if not len(self.sea.observed(flag.fault.rows)):
            return
        findings, error = flagged.judge_clock(self.sea, flag)
        if findings and findings[0].action == "adjusted":
            finding = unless_kept(findings[0], self.kept)
            self.findings.append(finding)
            if finding.action == "adjusted":
                self.mistiming[finding.rows] = error
                self.sea.tide[finding.rows] += error
                self.sea.surge[finding.rows] -= error
        else:
            self.add(findings)

    def drop_idle_doubts(self, surge: np.ndarray) -> None:
        """Doubt each peak once, and not at all if it has since been removed."""
        peaks = set()
        for doubt in [finding for finding in self.findings if finding.action == "doubtful"]:
            peak = doubt.first + np.nanargmax(surge[doubt.rows])
            left = self.sea.surge[doubt.rows] >= self.sea.storm
            if peak in peaks or (self.removed[peak] and not left.any()):
                self.findings.remove(doubt)
            peaks.add(peak)


def unless_kept(correction: Finding, kept: np.ndarray) -> Finding:
    """Only keeping most of a period overrules its correction, which a storm in it needs too."""
    return correction._replace(action="kept" if kept[correction.rows].mean() > 0.5 else "adjusted")


def review(
    surge: np.ndarray, tide: np.ndarray, flags: dict[str, list[Flag]], kept: np.ndarray
) -> Review:
    """Run the detectors. Each sees the earlier removals as gaps."""
    found = Review(surge, tide, kept)
    sea = found.sea
    found.add([flagged.judge_excursion(sea, f) for f in flags["datum"] if not flagged.is_long(f)])
    found.add(find_fragments(sea))
    stuck = [flagged.judge_flat(sea, flag) for flag in flags["flat"]]
    stuck_values = [(one.rows, sea.surge[one.rows].copy()) for one in stuck]
    found.add(stuck)
    for flag in flags["clock"]:
        found.add_clock(flag)
    found.add(find_noise(sea))
    found.add(find_narrow_peaks(sea))
    found.add(f.fault for f in flags["spike"] if f.size < 0)
    # Flat lines often come in a row, and the hours between them are no better.
    with_stuck = sea.surge.copy()
    for rows, values in stuck_values:
        with_stuck[rows] = values
    found.add(find_wrong_tides(replace(sea, surge=with_stuck)))
    found.add(one for one in find_fragments(sea) if one.action == "removed")
    found.drop_idle_doubts(surge)
    return found
