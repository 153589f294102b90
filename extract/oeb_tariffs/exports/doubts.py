"""Where in an export a doubt belongs, and which charges it must not give as zero."""

from collections.abc import Iterable, Iterator
from datetime import date

from oeb_tariffs.billing.flattening import FlatMonth
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.board import feed_layout as layout
from oeb_tariffs.board.feed_values import field_of
from oeb_tariffs.model import Figure, Finding, Schedule, Scope, Sheet, Tariff, zones_overlap

_IN_EVERY_AREA = ("MC", "DCT1", "CM")
_CARBON_CHARGES_BEGAN = date(2019, 4, 1)


def in_one_cell(findings: Iterable[Finding]) -> str:
    return " ".join(f"Doubt: {finding.message}" for finding in findings)


def doubts_by_figure(tariff: Tariff) -> dict[str, list[Finding]]:
    """By each figure's id, the doubts that name it or lie over it."""
    found: dict[str, list[Finding]] = {}
    for finding in tariff.doubts:
        for figure in _figures_under(finding, tariff):
            found.setdefault(figure.id, []).append(finding)
    return found


def _figures_under(finding: Finding, tariff: Tariff) -> list[Figure]:
    """What was not read has no row, so its doubt widens to the sheet, then to the rate, then to them all."""
    scopes = finding.bears_on or []
    sheets = [Scope(rate_zone=s.rate_zone, sheet=s.sheet, rate_class=s.rate_class) for s in scopes]
    rates = [Scope(rate_zone=s.rate_zone, rate_class=s.rate_class) for s in scopes]
    for reach in (scopes, sheets, rates):
        if figures := [
            figure
            for sheet, figure in tariff.figures()
            if figure.id in finding.figures or any(_lies_in(scope, sheet, figure) for scope in reach)
        ]:
            return figures
    return [figure for _, figure in tariff.figures()]


def _lies_in(scope: Scope, sheet: Sheet, figure: Figure) -> bool:
    rate = sheet.rate if isinstance(sheet, Schedule) else figure.rate_class
    pairs = ((scope.rate_class, rate), (scope.service, figure.service), (scope.option, figure.option))
    return (
        zones_overlap(scope.rate_zone, figure.rate_zone or sheet.rate_zone)
        and scope.sheet in (None, sheet.name)
        and scope.component in (None, figure.component)
        and all(None in pair or pair[0] == pair[1] for pair in pairs)
    )


def unread_fields(month: FlatMonth) -> set[str]:
    """The fields of the Board's feed in which a zero would not mean that there is nothing to pay."""
    terms, doubts = month.plan.terms, month.plan.doubts
    own = [f for sheet in (terms.schedule, *terms.tariff.riders) for f in terms.select(sheet, sheet.charges)]
    own = [f for f in own if f.basis != "none" and not f.conditional and terms.in_season(f)]
    lacking = [figure for finding in doubts for figure in terms.select(terms.schedule, finding.absent or ())]
    lost = [*lacking, *(figure for figure in own if figure.is_illegible)]
    scopes = [scope for finding in doubts for scope in finding.bears_on or ()]
    named = [s.component for s in scopes if s.component and zones_overlap(s.rate_zone, terms.rate_zone)]
    suspect = {*_IN_EVERY_AREA, *_of_absent_riders(terms), *_fields_of(named)}
    if terms.tariff.filing.kind != "feed" and any(_could_hide_a_charge(finding, own) for finding in doubts):
        suspect.update(layout.CHARGES, layout.ADJUSTMENTS, _carbon_fields(terms))
    read = _fields_of(figure.component for figure in own if figure.value is not None)
    return _fields_of(figure.component for figure in lost) | (suspect - read)


def _fields_of(components: Iterable[str]) -> set[str]:
    """A rider's total stands for all of its parts."""
    each = (layout.ADJUSTMENTS if name == "adjustment" else [field_of(name)] for name in components)
    return {field for fields in each for field in fields}


def _could_hide_a_charge(finding: Finding, charges: list[Figure]) -> bool:
    """A line that was not understood may be any charge that is missing."""
    is_placed = finding.absent or (finding.bears_on and all(scope.component for scope in finding.bears_on))
    unfamiliar = any(figure.component == "other" and figure.id in finding.figures for figure in charges)
    return unfamiliar or not (finding.figures or is_placed)


def _of_absent_riders(terms: Terms) -> Iterator[str]:
    tariff = terms.tariff
    if set(terms.schedule.riders) - {rider.letter for rider in tariff.riders}:
        yield from () if tariff.rider("gas_cost_adjustment") else layout.ADJUSTMENTS
        yield from () if tariff.rider("carbon_charges") else _carbon_fields(terms)


def _carbon_fields(terms: Terms) -> Iterable[str]:
    return layout.CARBON if terms.month >= _CARBON_CHARGES_BEGAN else ()
