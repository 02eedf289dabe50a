"""The little that must be known of Snakemake's arguments. Its own parser takes 2 s to load."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

TARGETS = ("all", "demo", "stations", "simulation", "coverage", "pdf")

# With these Snakemake runs no jobs, or needs the terminal, or is told what to print.
HANDED_OVER = (
    *("--dry-run", "--dryrun", "-n", "--touch", "-t", "--version", "-v", "--help", "-h", "--lint"),
    *("--dag", "--rulegraph", "--filegraph", "--d3dag", "--print-compilation"),
    *("--summary", "-S", "--detailed-summary", "-D", "--report", "--reporter"),
    *("--list-rules", "-l", "--list-target-rules", "--lt", "--list-changes", "--lc"),
    *("--list-input-changes", "--li", "--list-params-changes", "--lp"),
    *("--list-untracked", "--lu", "--list-conda-envs"),
    *("--unlock", "--cleanup-metadata", "--cm", "--cleanup-shadow"),
    *("--delete-all-output", "--delete-temp-output", "--container-cleanup-images"),
    *("--conda-cleanup-envs", "--conda-create-envs-only", "--deploy-sources"),
    *("--archive", "--containerize", "--export-cwl", "--generate-unit-tests"),
    *("--debug", "--draft-notebook", "--edit-notebook", "--immediate-submit", "--is"),
    *("--quiet", "-q", "--logger"),
)
_VERBOSE = ("--verbose", "--printshellcmds", "-p", "--show-failed-logs", "--debug-dag")
_PARTIAL = ("--until", "-U", "--omit-from", "-O", "--batch", "--allowed-rules")
_DIRECTORY = ("--directory", "-d")
_LETTERS_WITHOUT_VALUE = "afhklnptvDFS"
_COMMON_FLAGS = (*_VERBOSE, "--forceall", "--keep-going", "--rerun-incomplete", "--ri", "--nocolor")


@dataclass(frozen=True)
class Invocation:
    """What a command line asks for."""

    handed_over: bool
    verbose: bool
    targets: frozenset[str]  # those of TARGETS that it would complete
    folder: Path


def understand(words: Sequence[str]) -> Invocation:
    """Read the arguments, allowing for abbreviations (`--dry`) and clusters (`-np`)."""
    options = list(_options(words))

    def values(names: Sequence[str]) -> list[str]:
        return [value for given, value in options if _is_one_of(given, names)]

    return Invocation(
        handed_over=bool(values(HANDED_OVER)),
        verbose=bool(values(_VERBOSE)),
        targets=frozenset() if values(_PARTIAL) else _targets(words),
        folder=Path(["", *values(_DIRECTORY)][-1]),
    )


def _options(words: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield each option with what would be its value, if it takes one."""
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word == "--":
            return
        if word.startswith("--"):
            name, _, value = word.partition("=")
            yield name, value or following
        elif word.startswith("-"):
            for end, letter in enumerate(word[1:], start=2):
                yield f"-{letter}", word[end:].removeprefix("=") or following
                if letter not in _LETTERS_WITHOUT_VALUE:
                    break


def _is_one_of(given: str, names: Sequence[str]) -> bool:
    return given in names or (given.startswith("--") and any(n.startswith(given) for n in names))


def _targets(words: Sequence[str]) -> frozenset[str]:
    named, has_others = set(), False
    for before, word in zip(["", *words], words, strict=False):
        takes_value = _may_take_value(before)
        if word in TARGETS and not takes_value:  # `--cores all` names no target
            named.add(word)
        elif word.startswith("results/") or (word.isidentifier() and not takes_value):
            has_others = True
    return frozenset(named if named or has_others else {"all"})


def _may_take_value(word: str) -> bool:
    if not word.startswith("-") or "=" in word:
        return False
    if word.startswith("--"):
        return word != "--" and not _is_one_of(word, _COMMON_FLAGS)
    return len(word[1:].lstrip(_LETTERS_WITHOUT_VALUE)) == 1
