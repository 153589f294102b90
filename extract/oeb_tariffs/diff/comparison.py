"""Two tariffs compared by meaning."""

from collections.abc import Iterator

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.diff.alignment import align
from oeb_tariffs.diff.bills import bill_effects
from oeb_tariffs.diff.coverage import Coverage
from oeb_tariffs.diff.doubts import add_doubts
from oeb_tariffs.diff.profiles import Profile
from oeb_tariffs.diff.result import Diff, Outcome, SheetChange, StructureChange
from oeb_tariffs.diff.selection import Selection
from oeb_tariffs.diff.sheets import SheetPair, pair_sheets
from oeb_tariffs.diff.splits import find_splits, mark_split
from oeb_tariffs.diff.structure import structure_changes
from oeb_tariffs.diff.values import compare
from oeb_tariffs.diff.wording import Sentences, wording_changes
from oeb_tariffs.model import Tariff
from oeb_tariffs.words import counted


@exactly
def diff(
    old: Tariff,
    new: Tariff,
    *,
    rate_zone: str | None = None,
    rate: str | None = None,
    profile: Profile | None = None,
    wording: tuple[Sentences, Sentences] | None = None,
) -> Diff:
    """Compare every figure, the structure, and a year's bills: a typical home's, or those of `profile`.

    `wording` is what `wording_of` gives for each filing. Without it, changed sentences are only counted.
    """
    selection = Selection.of([old, new], rate_zone, rate)
    result = compare_tariffs(_coverage(old, new), _coverage(new, old), selection, profile or Profile())
    pairs = filter(None, map(selection.narrowed, pair_sheets(old, new)))
    result.wording = wording_changes(list(pairs), wording, {f.quote for f in new.findings if f.quote})
    return result


def _coverage(tariff: Tariff, other: Tariff) -> Coverage:
    """Two feeds leave out the same things, so between them an absence is a change."""
    feed, other_feed = tariff.filing.kind == "feed", other.filing.kind == "feed"
    return Coverage(tariff, abridged=feed and not other_feed, against_feed=other_feed and not feed)


def compare_tariffs(old: Coverage, new: Coverage, selection: Selection, profile: Profile) -> Diff:
    sheets = sheet_changes(old, new, selection)
    bills, notes = bill_effects(old, new, sheets, profile, one_rate=selection.rate is not None)
    old_name, new_name = _names(old.tariff, new.tariff)
    result = Diff(
        old=old.tariff,
        new=new.tariff,
        old_name=old_name,
        new_name=new_name,
        sheets=sheets,
        bills=bills,
        structure=list(_filing_changes(old.tariff, new.tariff)),
        notes=[*_cautions(old.tariff, new.tariff, old_name, new_name), *notes],
    )
    add_doubts(result, selection.rate)
    return result


def sheet_changes(old: Coverage, new: Coverage, selection: Selection) -> list[SheetChange]:
    pairs = pair_sheets(old.tariff, new.tariff)
    # A split shows in a zone's schedules taken together, whichever of them were asked for.
    splits = find_splits([_sheet_change(pair, old, new) for pair in pairs])
    changes = []
    for pair in filter(None, map(selection.narrowed, pairs)):
        change = _sheet_change(pair, old, new)
        mark_split(change, splits)
        if pair.old and pair.new:
            whole = not (old.abridged or new.abridged)
            change.structure += structure_changes(change, pair.old, pair.new, whole=whole)
        changes.append(change)
    return changes


def _sheet_change(pair: SheetPair, old: Coverage, new: Coverage) -> SheetChange:
    zone, absence = pair.rate_zone, _sheet_absence(pair, old, new)
    change = SheetChange(zone, pair.sheet, absence)
    for part, term in (("charges", False), ("terms", True)):
        for aligned in align(getattr(pair.old, part, []), getattr(pair.new, part, [])):
            if aligned.new is None:
                lone: Outcome = (
                    "not_in_new" if new.omits_figure(aligned.scope, zone, term=term) else "withdrawn"
                )
            else:
                lone = "not_in_old" if old.omits_figure(aligned.scope, zone, term=term) else "added"
            change.figures.append(compare(aligned, absence or lone, term=term))
    return change


def _sheet_absence(pair: SheetPair, old: Coverage, new: Coverage) -> Outcome | None:
    if pair.old is None:
        return "not_in_old" if old.omits_sheet(pair.sheet, pair.rate_zone) else "added"
    if pair.new is None:
        return "not_in_new" if new.omits_sheet(pair.sheet, pair.rate_zone) else "withdrawn"
    return None


def _names(old: Tariff, new: Tariff) -> tuple[str, str]:
    """The dockets, and where they are the same, whatever tells the two apart."""
    if old.filing.docket != new.filing.docket:
        return old.filing.docket, new.filing.docket
    docket = old.filing.docket
    marks = [(old.filing.kind, new.filing.kind), (old.document.format, new.document.format), ("old", "new")]
    before, after = next(mark for mark in marks if mark[0] != mark[1])
    return f"{docket} ({before})", f"{docket} ({after})"


def _filing_changes(old: Tariff, new: Tariff) -> Iterator[StructureChange]:
    before, after = old.filing.energy_content, new.filing.energy_content
    if before and after and before != after:
        yield StructureChange("energy_content", f"Energy content changed: was {before}, now {after} MJ/m³")


def _cautions(old: Tariff, new: Tariff, old_name: str, new_name: str) -> Iterator[str]:
    for tariff, name in ((old, old_name), (new, new_name)):
        if tariff.status == "failed":
            yield (
                f"{name} FAILED its checks ({counted(len(tariff.errors), 'error')}), so this comparison "
                "cannot be trusted. See `oeb-tariffs check`."
            )
        if tariff.filing.edit_warning:
            yield tariff.filing.edit_warning
    if old.filing.effective and new.filing.effective and old.filing.effective > new.filing.effective:
        yield f"This comparison runs back in time: {old_name} is the later tariff."
