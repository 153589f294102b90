"""What the parser could not read, did not recognise, or had to work out."""

from oeb_tariffs.billing.values import places
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.model import Figure, Note, Schedule, Scope, Sheet, Tariff, units
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.model.wording import DATED, fingerprint, letters_of

SUBJECT_WORDS = 8

_USUAL_PLACES = {
    units.DOLLARS: 2,
    units.PER_MONTH: 2,
    units.CENTS_PER_M3: 4,
    units.DOLLARS_PER_THOUSAND_M3: 4,
}
_FINER = ("days_use_discount_step", "other")
# How `inferred` begins where a row's words, and not its digits or dates, had to be interpreted.
_FROM_WORDS = (
    "its meaning:",
    "its sign, from its name",
    "its sign, from the rider's wording",
    "a twelfth of",
    "that it holds for every column",
)


def check_reading(tariff: Tariff, ledger: Ledger) -> None:
    if tariff.filing.edit_warning:
        ledger.fault("warning", "edited", tariff.filing.edit_warning)
    for note in tariff.notes:
        raise_note(note, ledger)
    for sheet in tariff.sheets:
        for figure in sheet.figures:
            _check_legible(sheet, figure, ledger)
            if tariff.filing.kind != "feed":
                _check_precision(figure, ledger)
        _check_read_once(sheet, ledger)


def raise_note(note: Note, ledger: Ledger) -> None:
    opening = " ".join(note.message.split()[:SUBJECT_WORDS]).replace("/", " ")
    subject = "/".join(filter(None, [note.sheet, opening]))
    is_named = note.sheet is None or note.sheet in note.message
    message = note.message if is_named else f"{note.sheet}: {note.message}"
    figures = [f for _, f in ledger.tariff.figures() if f.id in note.figures] if note.figures else []
    on_sheet = [Scope(sheet=note.sheet)] if note.sheet and not figures else []
    zones = {scope.rate_zone for scope in note.bears_on or ()}
    zone = zones.pop() if len(zones) == 1 else None
    ledger.fault(
        note.severity,
        "/".join(filter(None, [zone, note.sheet, note.key])) if note.key else subject,
        message,
        figures,
        source=note.source,
        doubt=bool(note.doubt),
        bears_on=note.bears_on or on_sheet,
        quote=note.quote,
        key=note.key,
    )


def _check_legible(sheet: Sheet, figure: Figure, ledger: Ledger) -> None:
    if figure.is_illegible:
        is_billed = isinstance(sheet, Schedule) and figure.basis != "none" and not figure.conditional
        message = f"{ledger.name(figure)} has no value: {(figure.note or 'none was read').rstrip('.')}."
        ledger.fault("error" if is_billed else "warning", figure.id, message, [figure], doubt=True)
    else:
        ledger.agree()


def _check_precision(figure: Figure, ledger: Ledger) -> None:
    """Text copied from a PDF glues a footnote mark to its figure, as one more digit."""
    usual = None if figure.component in _FINER else _USUAL_PLACES.get(figure.unit)
    if figure.value is not None and usual is not None and places(figure.value) > usual:
        message = (
            f"{ledger.name(figure)} is {figure.value}, with more than the usual {usual} decimals. "
            "Its last digit may be a footnote mark."
        )
        ledger.fault("warning", f"{figure.id}/decimals", message, [figure], doubt=True)


def _check_read_once(sheet: Sheet, ledger: Ledger) -> None:
    for figure in sheet.figures:
        plain, twice, _ = figure.id.partition("~")
        if not twice or figure.component == "other":
            continue
        first = next((other for _, other in ledger.tariff.figures() if other.id == plain), figure)
        is_billed = figure.basis != "none" and not figure.conditional
        ledger.fault(
            "error" if is_billed or first.value != figure.value else "warning",
            figure.id,
            f"{ledger.name(first)} was read twice, as {first.value} and as {figure.value}. "
            "One of the two may belong to another charge or schedule.",
            [first, figure],
            expected=Side(first.value, first.source),
            found=Side(figure.value, figure.source),
        )


def check_claimed(tariff: Tariff, ledger: Ledger) -> None:
    for sheet in tariff.sheets:
        if isinstance(sheet, Schedule) and not sheet.familiar:
            message = (
                f"{ledger.sheet_name(sheet)} is of an unfamiliar kind. "
                f"Its {len(sheet.charges)} figures are kept with their labels, but it cannot be billed."
            )
            ledger.fault("warning", sheet.key, message, sheet.charges, source=sheet.source)
            continue
        for figure in sheet.figures:
            if figure.component == "other":
                fate = _fate(figure)
                message = (
                    f"{ledger.sheet_name(sheet)} has an unfamiliar charge, {_as_printed(figure)} "
                    f"[{figure.id}]. It is {fate}."
                )
                label = f"{figure.name or ''} {figure.source.label}".strip()
                key = fingerprint(f"{label} {figure.unit}") if letters_of(label) else None
                ledger.fault("warning", figure.id, message, [figure], doubt=True, key=key)
            else:
                ledger.agree()


def _fate(figure: Figure) -> str:
    if not figure.billed:
        return "kept, and left off bills" + (f": {figure.note}" if figure.note and figure.value else "")
    return "billed only when asked for" if figure.conditional else "billed under that name"


def _as_printed(figure: Figure) -> str:
    label = figure.name if figure.billed else figure.source.label or figure.name
    name = f"'{label}'" if label else "unlabelled,"
    if figure.value is None:
        return f"{name} with no legible figure"
    return f"{name} of {figure.value} {unit_symbol(figure.unit)}".strip()


def check_inferred(tariff: Tariff, ledger: Ledger) -> None:
    # What a feed's tariff infers is our own sum of the Board's figures.
    for _, figure in tariff.figures() if tariff.filing.kind != "feed" else ():
        if figure.inferred:
            doubt = f"is {figure.value}, in part inferred ({figure.inferred.rstrip('.')})"
            # The other checks compare digits, and would agree in any unit.
            only_by = "revenue" if units.NOT_PRINTED in figure.inferred else None
            _review(figure, doubt, ledger, only_by, _key_of(figure, figure.inferred))


def _key_of(figure: Figure, inferred: str) -> str | None:
    """Only what rests on the words alone is the same question next quarter."""
    is_of_words = all(part.startswith(_FROM_WORDS) for part in inferred.split("; "))
    if not is_of_words or DATED.search(inferred):
        return None
    return fingerprint(f"{figure.source.label} {figure.unit} {inferred}")


def check_ocr(tariff: Tariff, ledger: Ledger) -> None:
    for _, figure in tariff.figures():
        if figure.source.ocr:
            _review(figure, f"was read from an image as {figure.value}", ledger)


def _review(
    figure: Figure, doubt: str, ledger: Ledger, only_by: str | None = None, key: str | None = None
) -> None:
    if figure.is_vouched_for or any(only_by in (None, each.check) for each in figure.confirmed_by):
        ledger.agree()
    elif figure.value is not None:
        message = f"{ledger.name(figure)} {doubt}, and nothing confirms it. Compare it with the filing."
        ledger.fault("warning", figure.id, message, [figure], doubt=True, key=key)
