"""What `oeb-tariffs load` says of each file, and of them all."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from oeb_tariffs.cli.common import console, say
from oeb_tariffs.cli.text.layout import finding_lines, indented, print_lines, verdict
from oeb_tariffs.diff import diff
from oeb_tariffs.diff.terminal import diff_terminal
from oeb_tariffs.model import Tariff
from oeb_tariffs.pipeline.loading import Loaded
from oeb_tariffs.review.corrections import UNMATCHED
from oeb_tariffs.words import capitalised, counted

OUTCOMES = {
    "stored": "stored",
    "replaced": "replaced",
    "corrected": "corrected",
    "unchanged": "already held",
    "conflict": "in conflict",
    "failed": "failed",
    "unusable": "unusable",
    "skipped": "skipped",
}
REMEDIES = {
    "conflict": "Not stored. To overwrite what the library has, give --replace.",
    "failed": "Not stored. If the filing was misread, or is wrong itself, give --corrections FILE.",
}


def print_loaded(loaded: Loaded) -> None:
    tariff = loaded.tariff
    if tariff is None:
        say(f"{loaded.source}: {loaded.outcome}. {' '.join(loaded.remarks)}")
        return
    print_lines([f"{loaded.source}: {OUTCOMES[loaded.outcome]}. {tariff.filing.docket}: {verdict(tariff)}."])
    print_lines(indented(_details(loaded, tariff)))
    if loaded.differs_from:
        screen = console()
        screen.print()
        figures_only = replace(diff(loaded.differs_from, tariff), bills=[])
        for part in diff_terminal(figures_only, screen.width):
            screen.print(part)
        screen.print()
    if loaded.outcome in REMEDIES:
        print_lines(indented([REMEDIES[loaded.outcome]]))


def _details(loaded: Loaded, tariff: Tariff) -> Iterator[str]:
    yield from loaded.remarks
    stale = [finding for finding in tariff.warnings if UNMATCHED in finding.message]
    yield from finding_lines([*tariff.errors, *stale])
    if tariff.sign_off_remark and loaded.outcome not in REMEDIES:
        yield f"{capitalised(tariff.sign_off_remark)}."
    if tariff.filing.kind == "feed" and loaded.outcome == "stored":
        yield from (doubt.message for doubt in tariff.doubts)
    elif tariff.doubts and tariff.filing.kind != "feed" and loaded.outcome != "conflict":
        name = loaded.source if loaded.outcome == "failed" else tariff.filing.docket
        doubts = counted(len(tariff.doubts), "doubt")
        yield f"{doubts} to settle: `oeb-tariffs report {name} -o review.html` writes the page for that."
    elif tariff.warnings and loaded.outcome in ("stored", "replaced"):
        yield f"`oeb-tariffs check {tariff.filing.docket}` gives the warnings."


def summary_lines(results: list[Loaded], folder: Path) -> Iterator[str]:
    counts = Counter[str](loaded.outcome for loaded in results)
    tally = ", ".join(f"{counts[outcome]} {words}" for outcome, words in OUTCOMES.items() if counts[outcome])
    yield f"{counted(len(results), 'file')}: {tally}. Library: {folder}"
    if len(results) > 1 and (
        troubled := [str(loaded.source) for loaded in results if loaded.needs_attention]
    ):
        yield f"To look at: {', '.join(troubled)}"
