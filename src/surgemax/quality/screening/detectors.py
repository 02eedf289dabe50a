"""One pass of every detector over a record, given a fit of its mean level and tide."""

from collections.abc import Iterable

import numpy as np

from surgemax.quality.screening import flagged
from surgemax.quality.screening.finding import Finding, runs
from surgemax.quality.screening.flagged import Flag
from surgemax.quality.screening.fragments import find_fragments
from surgemax.quality.screening.mistimed_storms import recover_storms
from surgemax.quality.screening.noise import find_noise
from surgemax.quality.screening.peaks import find_narrow_peaks
from surgemax.quality.screening.plateaus import find_plateaus
from surgemax.quality.screening.sea import Sea, storm_size
from surgemax.quality.screening.storms import REACH_HOURS, sparing_cyclones
from surgemax.quality.screening.surroundings import find_peaks_among_faults
from surgemax.quality.screening.wrong_tide import find_wrong_tides


class DetectorPass:
    """The findings so far, and the record as they leave it for the next detector."""

    def __init__(self, surge: np.ndarray, tide: np.ndarray, kept: np.ndarray) -> None:
        self.sea = Sea(surge.copy(), tide.copy(), storm_size(surge))
        self.kept = kept
        self.findings: list[Finding] = []
        self.removed = np.zeros(len(surge), bool)
        self.offset = np.zeros(len(surge))  # what raised datums add to the mean level
        self.mistiming = np.zeros(len(surge))  # what wrong clocks add to the predicted tide
        self._recovered = np.zeros(len(surge), bool)

    def add(self, findings: Iterable[Finding]) -> None:
        """Record findings, split where the user's `keep` overrules them, and make the gaps."""
        for finding in findings:
            kept = self.kept[finding.rows]
            for version, mask in ((finding, ~kept), (finding._replace(action="kept"), kept)):
                for rows in map(self.sea.observed, runs(mask, finding.first)):
                    if len(rows):
                        self.findings.append(version._replace(first=rows[0], last=rows[-1]))
                    if version.action == "removed":
                        self.removed[rows], self.sea.surge[rows] = True, np.nan

    def add_datum(self, flag: Flag) -> None:
        """Take out a raised datum if it lasts or holds a storm, else remove its hours."""
        rows = flag.fault.rows
        if flagged.is_long(flag) or (self.sea.surge[rows] - flag.size >= self.sea.storm).any():
            if self._corrects(flag.fault, flag.size):
                self.offset[rows] = flag.size
        else:
            self.add([flag.fault])

    def correct_clock(self, flag: Flag) -> list[Finding]:
        """Move the predicted tide to match a wrong clock, or return what is to be done instead."""
        if not len(self.sea.observed(flag.fault.rows)):
            return []
        findings, error = flagged.judge_clock(self.sea, flag)
        if findings and findings[0].action == "adjusted":
            self._move_tide(findings.pop(), error)
        return findings

    def add_wrong_tides(self, findings: list[Finding]) -> None:
        """As `add`, but correct the tide under any storm that would be lost."""
        for finding in findings:
            if finding.action == "removed" and finding.kind != "no_tide":
                for storm, error in recover_storms(self.sea, finding):
                    if not (self._recovered[storm.rows] | self.kept[storm.rows]).any():
                        self._move_tide(storm, error)
                        self._recovered[storm.rows] = True
        self.add(
            finding._replace(first=rows.start, last=rows.stop - 1)
            for finding in findings
            for rows in runs(~self._recovered[finding.rows], finding.first)
        )

    def _move_tide(self, fault: Finding, error: np.ndarray) -> None:
        if self._corrects(fault, error):
            self.mistiming[fault.rows] += error
            self.sea.tide[fault.rows] += error

    def _corrects(self, fault: Finding, error: np.ndarray | float) -> bool:
        self.findings.append(unless_kept(fault, self.kept))
        if adjusted := self.findings[-1].action == "adjusted":
            self.sea.surge[fault.rows] -= error
        return adjusted

    def drop_idle_doubts(self) -> None:
        """Keep one doubt for each peak, and none for a peak that has since been removed."""
        peaks = set()
        for doubt in [finding for finding in self.findings if finding.action == "doubtful"]:
            left = np.nan_to_num(self.sea.surge[doubt.rows], nan=-np.inf)
            peak = doubt.first + left.argmax()
            if peak in peaks or (self.removed[doubt.rows].any() and left.max() < self.sea.storm):
                self.findings.remove(doubt)
            peaks.add(peak)


def unless_kept(correction: Finding, kept: np.ndarray) -> Finding:
    """Only keeping most of a period overrules its correction, which a storm in it needs too."""
    return correction._replace(action="kept" if kept[correction.rows].mean() > 0.5 else "adjusted")


def review(
    surge: np.ndarray,
    tide: np.ndarray,
    flags: dict[str, list[Flag]],
    kept: np.ndarray,
    stormy: np.ndarray | None = None,
) -> DetectorPass:
    """Run the detectors. Each sees the earlier corrections, and the earlier removals as gaps."""
    found = DetectorPass(surge, tide, kept)
    sea = found.sea
    found.add(find_fragments(sea))
    for flag in (plateaus := find_plateaus(sea)):
        found.add_datum(flag)
    for flag in flags["datum"]:
        if not flagged.is_long(flag) and not any(flag.fault.meets(one.fault) for one in plateaus):
            found.add([flagged.judge_excursion(sea, flag)])
    mistimed = [finding for flag in flags["clock"] for finding in found.correct_clock(flag)]
    stuck = [flagged.judge_flat(sea, flag) for flag in flags["flat"]]
    # Flat lines and clock flags often cover part of a longer fault, and help to show the rest.
    wrong_tides = find_wrong_tides(sea)
    found.add(stuck)
    found.add_wrong_tides(mistimed + wrong_tides)
    found.add(sparing_cyclones(sea, find_noise(sea), stormy))
    dips = [flag for flag in flags["spike"] if flag.size < 0]
    spikes = sparing_cyclones(sea, find_narrow_peaks(sea, dips), stormy)
    found.add(spikes + [dip.fault for dip in dips])
    # Removals can leave a few faulty hours between them. A longer run is a storm that was kept.
    remnants = [
        run
        for run in find_fragments(sea)
        if run.action == "removed" and run.last - run.first < REACH_HOURS
    ]
    found.add(sparing_cyclones(sea, remnants, stormy))
    found.add(find_peaks_among_faults(sea, found.findings))
    found.drop_idle_doubts()
    return found
