"""A tariff as the user's library makes it: questioned by the one before, then settled by what was decided."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from oeb_tariffs.library import Library
from oeb_tariffs.library.admission import admit, kept_corrections, require_own_folder
from oeb_tariffs.library.decisions import Decisions
from oeb_tariffs.library.entries import Entry, filing_key
from oeb_tariffs.library.sources import kept_source, was_read_from
from oeb_tariffs.model import Tariff
from oeb_tariffs.model.checksum import checksum_of
from oeb_tariffs.model.review import SignOff
from oeb_tariffs.pipeline.references import open_file, open_tariff
from oeb_tariffs.pipeline.witness import consult
from oeb_tariffs.progress import Progress
from oeb_tariffs.review.corrections import correct, corrections_for
from oeb_tariffs.review.decisions import Decision, apply_decisions, decisions_made, questions_of
from oeb_tariffs.review.record import review_of
from oeb_tariffs.words import listed


@dataclass
class Reviewed:
    """`made` are the decisions of its corrections, and `retracted` those of the ones they replace."""

    tariff: Tariff
    corrections: Path | None = None
    made: list[Decision] = field(default_factory=list)
    retracted: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def reviewed(tariff: Tariff, library: Library, given: Path | None = None) -> Reviewed:
    """Nothing is written, and `tariff` is left as it is. Without `given`, the kept corrections apply."""
    path = given or kept_corrections(tariff, library.folder)
    corrections = corrections_for(tariff, path) if path else None
    tariff = consult(tariff.model_copy(deep=True), library)
    store, held = Decisions(library.folder), held_entry(tariff, library)
    earlier = held.tariff.review if held else None
    if held and (kept := kept_source(held.tariff, library.folder)) and kept.name == tariff.document.name:
        tariff.document.name = held.tariff.document.name
    its_own = [
        name
        for name, decision in store.held.items()
        if corrections and earlier and name in earlier.decided and decision.docket == tariff.filing.docket
    ]
    questions = questions_of(tariff)
    apply_decisions(tariff, [d for name, d in store.held.items() if name not in its_own], corrections)
    result = Reviewed(tariff, path, remarks=[f"Warning: {problem}" for problem in store.problems])
    if corrections:
        outcomes = list(decisions_made(tariff, questions, corrections, correct(tariff, corrections)))
        result.made = list({each.id: each for each in outcomes if isinstance(each, Decision)}.values())
        result.remarks += dict.fromkeys(each for each in outcomes if isinstance(each, str) and given)
        review = review_of(tariff)
        review.decided = sorted({*review.decided, *(decision.id for decision in result.made)})
        result.retracted = [name for name in its_own if name not in review.decided]
    if earlier and earlier.sign_off and not (given and corrections and corrections.sign_off):
        tariff.review = review_of(tariff).model_copy(update={"sign_off": earlier.sign_off})
    return result


def settled_by(decisions: list[Decision], library: Library) -> Iterator[str]:
    """A remark on the tariffs that were stored before these decisions, with doubts that they answer."""
    keys, dockets = {decision.key for decision in decisions}, []
    for entry, outline in library.outlines().items():
        if not entry.bundled and any(doubt.key in keys for doubt in outline.doubts):
            tariff = entry.tariff.model_copy(deep=True)
            apply_decisions(tariff, decisions, None)
            if _has_settled(tariff, entry.tariff):
                is_outranked = library.copies(entry.filing.docket)[0].key != entry.key
                dockets.append(entry.filing.docket + (f":{entry.filing.kind}" if is_outranked else ""))
    if dockets:
        yield _load_again(dockets)


def _has_settled(tariff: Tariff, stored: Tariff) -> bool:
    return not {doubt.id for doubt in stored.doubts if doubt.key} <= {doubt.id for doubt in tariff.doubts}


def _load_again(dockets: list[str]) -> str:
    return (
        f"Decisions now settle doubts of {listed(dockets)}. "
        f"They stay on bills until you run `oeb-tariffs load {' '.join(dockets)}`."
    )


def sign_off(docket: str, library: Library, reviewer: str, day: date) -> Tariff:
    """Sign a tariff of the library off as it stands."""
    require_own_folder(library.folder)
    tariff = library.get(docket).model_copy(deep=True)
    tariff.review = review = review_of(tariff)
    tariff.checksum = checksum_of(tariff)
    review.sign_off = SignOff(reviewer=reviewer, date=day, checksum=tariff.checksum)
    admit(tariff, library.folder, corrections=None, replace=True)
    return tariff


def held_entry(tariff: Tariff, library: Library) -> Entry | None:
    copies = library.copies(tariff.filing.docket)
    return next((entry for entry in copies if entry.key == filing_key(tariff.filing)), None)


def open_for_review(
    reference: str,
    library: Library,
    *,
    corrections: Path | None = None,
    password: str | None = None,
    second_reading: bool = False,
    progress: Progress | None = None,
) -> Reviewed:
    """What `load` would make of a filing or a docket. A tariff's JSON is taken as it stands."""
    path = Path(reference)
    if not path.is_file():
        tariff = open_tariff(reference, library)
        # New corrections take the place of the old, so they start from the filing where it is at hand.
        source = kept_source(tariff, library.folder) if corrections else None
        if source is None:
            result = reviewed(tariff, library, corrections)
            if corrections is None and _has_settled(result.tariff, tariff):
                result.remarks.append(_load_again([reference]))
            return result
        path = source
    tariff = open_file(path, password=password, second_reading=second_reading, progress=progress)
    if corrections is None and not was_read_from(tariff, path):
        return Reviewed(tariff)
    return reviewed(tariff, library, corrections)


def filing_of(tariff: Tariff, reference: str, library: Library) -> Path | None:
    """The file that a tariff was read from: the one named, or the one that the library keeps."""
    path = Path(reference)
    return path if path.is_file() and was_read_from(tariff, path) else kept_source(tariff, library.folder)


def previous_of(tariff: Tariff, library: Library) -> Tariff | None:
    """The latest of its witnesses that is an earlier filing, or else a feed."""
    earlier = [witness for witness in tariff.witnesses if witness.docket != tariff.filing.docket]
    for witness in sorted(earlier, key=lambda witness: witness.kind == "feed"):
        for entry in library.copies(witness.docket):
            return entry.tariff
    return None
