"""Which of a tariff's doubts could change an account's bill, and by how much."""

from collections.abc import Iterable, Sequence
from decimal import Decimal, InvalidOperation

from oeb_tariffs.billing.charges import Charge
from oeb_tariffs.billing.result import Line
from oeb_tariffs.billing.terms import SUPPLIED_BY_UTILITY, Terms
from oeb_tariffs.billing.values import to_cent
from oeb_tariffs.model import Doubt, Figure, Finding, Rider, Scope, Sheet, zones_overlap
from oeb_tariffs.model.units import DOLLARS_PER_UNIT

_ON_REQUEST = ("service_charges", "balancing_service", "one_time_adjustment")


def open_doubts(terms: Terms, charges: Sequence[Charge]) -> list[Finding]:
    """The doubts that bear on a bill with these charges, whatever its volume."""
    doubts = terms.tariff.doubts
    if not doubts:
        return []
    figures = _figures_that_matter(terms, charges)
    sheets = [sheet for sheet in terms.tariff.sheets if _could_charge(terms, sheet, charges)]
    return [
        finding
        for finding in doubts
        if not (finding.figures or finding.bears_on)
        or not figures.isdisjoint(finding.figures)
        or any(_within(terms, scope, sheets) for scope in finding.bears_on or ())
    ]


def bill_doubts(
    findings: Iterable[Finding], terms: Terms, lines: Sequence[Line], volume: Decimal, months: Decimal
) -> list[Doubt]:
    demand = terms.account.contract_demand
    quantities = {"month": months, "volume": volume, "contract_demand": demand and demand * months}
    return [
        Doubt(
            finding=finding.id, message=finding.message, amount=_at_stake(finding, terms, lines, quantities)
        )
        for finding in findings
    ]


def merged(doubts: Iterable[Doubt]) -> list[Doubt]:
    """The doubts of several bills, each once, with its amounts added up."""
    sums: dict[tuple[str, str], Decimal | None] = {}
    for doubt in doubts:
        earlier = sums.get((doubt.finding, doubt.message), Decimal(0))
        unknown = earlier is None or doubt.amount is None
        sums[doubt.finding, doubt.message] = (
            None if unknown else (earlier or 0) + (doubt.amount or Decimal(0))
        )
    return [Doubt(finding=name, message=message, amount=amount) for (name, message), amount in sums.items()]


def _figures_that_matter(terms: Terms, charges: Sequence[Charge]) -> set[str]:
    """Those on the bill, and those that would be if they had been read otherwise."""
    ids = {tier.figure.id for charge in charges for tier in charge.tiers}
    for sheet in terms.tariff.sheets:
        if _could_charge(terms, sheet, charges):
            ids.update(
                figure.id
                for figure in terms.select(sheet, sheet.charges)
                if terms.in_season(figure)
                and not figure.conditional
                and figure.elevation_zone in (None, terms.account.elevation_zone)
            )
    return ids


def _could_charge(terms: Terms, sheet: Sheet, charges: Sequence[Charge]) -> bool:
    if sheet is terms.schedule or any(charge.sheet is sheet for charge in charges):
        return True
    if not isinstance(sheet, Rider) or not zones_overlap(sheet.rate_zone, terms.rate_zone):
        return False
    if sheet.kind == "elevation_factors":
        return terms.account.elevation_zone is not None
    if sheet.kind == "transportation_service":
        return terms.service not in SUPPLIED_BY_UTILITY
    if sheet.kind == "buy_sell_service":
        return terms.service == "buy_sell"
    return sheet.kind not in _ON_REQUEST and not sheet.is_conditional


def _within(terms: Terms, scope: Scope, sheets: Sequence[Sheet]) -> bool:
    return (
        zones_overlap(scope.rate_zone, terms.rate_zone)
        and (scope.sheet is None or any(sheet.name == scope.sheet for sheet in sheets))
        and scope.rate_class in (None, terms.schedule.rate)
        and (scope.component is None or _may_pay(terms, scope.component.removesuffix("_adjustment")))
        and scope.service in (None, terms.service)
        and scope.option in (None, terms.option)
        and (scope.months is None or terms.month.month in scope.months)
        and (scope.start is None or scope.start <= terms.last_day)
        and (scope.end is None or terms.month <= scope.end)
    )


def _may_pay(terms: Terms, component: str) -> bool:
    """A schedule that has lost its gas supply offers no sales service, so every bill may lack it."""
    return terms.pays(component) or (component == "gas_supply" and "sales" not in terms.schedule.services)


def _at_stake(
    finding: Finding, terms: Terms, lines: Sequence[Line], quantities: dict[str, Decimal | None]
) -> Decimal | None:
    """What the other reading would change, where there is one. Otherwise the whole of the charges."""
    billed = [(line, block) for line in lines for block in line.blocks if block.figure in finding.figures]
    gap = _gap(finding)
    if len(billed) == 1 and gap is not None and billed[0][1].figure == finding.figures[0]:
        line, block = billed[0]
        if _number(finding.found) == abs(block.rate) or _number(finding.found) == block.rate:
            return to_cent(abs(gap * block.quantity * DOLLARS_PER_UNIT[line.unit]))
    amounts: list[Decimal | None] = [abs(block.unrounded) for _, block in billed]
    if not billed:
        named = [figure for _, figure in terms.tariff.figures() if figure.id in finding.figures]
        left_out = terms.select(terms.schedule, [*named, *(finding.absent or ())])
        amounts = [_cost(figure, quantities) for figure in left_out if terms.in_season(figure)]
    if not amounts or None in amounts:
        return None
    return to_cent(sum((amount for amount in amounts if amount), Decimal(0)))


def _cost(figure: Figure, quantities: dict[str, Decimal | None]) -> Decimal | None:
    quantity = quantities.get(figure.basis)
    if figure.value is None or quantity is None or figure.block or figure.unit not in DOLLARS_PER_UNIT:
        return None
    return abs(figure.value * quantity * DOLLARS_PER_UNIT[figure.unit])


def _gap(finding: Finding) -> Decimal | None:
    expected, found = _number(finding.expected), _number(finding.found)
    return None if expected is None or found is None else expected - found


def _number(text: str | None) -> Decimal | None:
    try:
        number = Decimal(text or "")
    except InvalidOperation:
        return None
    return number if number.is_finite() else None
