"""Footers agree with the filing, and riders have their periods."""

from datetime import date

from oeb_tariffs.checks.grouping import TEMPORARY_RIDERS
from oeb_tariffs.checks.ledger import Ledger, Side, scope_of
from oeb_tariffs.model import Filing, Footer, Rider, Scope, Sheet, Tariff

FIELD_NAMES = {
    "docket": "docket",
    "effective": "effective date",
    "implemented": "implementation date",
    "replaces_effective": "date of the rates replaced",
}


def check_footers(tariff: Tariff, ledger: Ledger) -> None:
    for sheet in tariff.sheets:
        for footer in sheet.footers:
            _check_footer(sheet, footer, tariff.filing, ledger)


def _check_footer(sheet: Sheet, footer: Footer, filing: Filing, ledger: Ledger) -> None:
    stated: dict[str, str | date | None] = {
        "docket": filing.docket,
        "effective": filing.effective,
        "implemented": filing.implemented,
        "replaces_effective": filing.replaces.effective if filing.replaces else None,
    }
    pairs = {name: (value, getattr(footer, name)) for name, value in stated.items()}
    compared = {name: pair for name, pair in pairs.items() if None not in pair}
    differing = {name: pair for name, pair in compared.items() if pair[0] != pair[1]}
    if not differing:
        ledger.compared += bool(compared)
        return
    first, (expected, found) = next(iter(differing.items()))
    # A date that was left stale is a known slip. With another docket too, the page is another quarter's.
    dates = (footer.effective, filing.effective), (footer.implemented, filing.implemented)
    is_later = any(own and usual and own > usual for own, usual in dates)
    is_doubt = filing.kind != "feed" and (is_later or differing.keys() >= {"docket", "effective"})
    place = "A footer" if footer.kind == "footer" else "The effective-date sentence"
    differences = "; ".join(
        f"the {FIELD_NAMES[name]} as {theirs}, where the filing has {ours}"
        for name, (ours, theirs) in differing.items()
    )
    ledger.fault(
        "warning",
        f"{sheet.key}/{footer.kind}",
        f"{place} of {ledger.sheet_name(sheet)} gives {differences}.",
        expected=Side(expected, filing.sources.get(first)),
        found=Side(found, footer.source),
        doubt=is_doubt,
        bears_on=scope_of(sheet) if is_doubt else (),
    )


def check_periods(tariff: Tariff, ledger: Ledger) -> None:
    if tariff.filing.effective is None:
        ledger.fault(
            "warning", "effective", "No effective date was found, so the tariff has no place in time."
        )
    for rider in tariff.riders:
        if rider.kind in TEMPORARY_RIDERS and any(charge.value for charge in rider.charges):
            _check_period(rider, tariff.filing, ledger)


def _check_period(rider: Rider, filing: Filing, ledger: Ledger) -> None:
    name, subject = ledger.sheet_name(rider), rider.key
    dated_by_rider = [charge for charge in rider.charges if charge.value and not charge.end]
    if rider.start and rider.end and rider.end < rider.start:
        message = f"{name} ends on {rider.end}, before it starts on {rider.start}."
        ledger.fault("error", subject, message, source=rider.source, bears_on=_payers(rider))
    elif rider.end and filing.effective and rider.end < filing.effective:
        message = f"{name} ends on {rider.end}, before the rates take effect on {filing.effective}."
        ledger.fault("warning", subject, message, source=rider.source, doubt=True, bears_on=_payers(rider))
    elif filing.kind != "feed" and dated_by_rider and not (rider.start and rider.end):
        lacking = "end date" if rider.start else "start date" if rider.end else "period"
        message = f"{name} has no {lacking} that could be read. A corrections file can give it one."
        # Each tariff has its own gas cost adjustment, which therefore runs as long as the tariff does.
        is_doubt = rider.kind != "gas_cost_adjustment"
        payers = _payers(rider) if is_doubt else []
        ledger.fault("warning", subject, message, source=rider.source, doubt=is_doubt, bears_on=payers)
    elif rider.start and rider.end:
        ledger.agree()


def _payers(rider: Rider) -> list[Scope]:
    """In any month, since it is the period that is in doubt."""
    rows = dict.fromkeys((f.rate_zone or rider.rate_zone, f.rate_class) for f in rider.charges if f.value)
    return [Scope(rate_zone=zone, rate_class=rate, sheet=rider.name) for zone, rate in rows]
