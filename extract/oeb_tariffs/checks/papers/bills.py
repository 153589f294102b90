"""The annual bill comparisons, which print a year's volume but not its months."""

from dataclasses import dataclass
from decimal import Decimal

from oeb_tariffs.arithmetic import EXACT
from oeb_tariffs.checks.grouping import MONTHS, in_month, is_borne_out, ordinary
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.checks.papers.credits import credits_of, yearly_credit
from oeb_tariffs.checks.papers.matching import RateClass, rate_classes
from oeb_tariffs.checks.papers.profiles import cost_range
from oeb_tariffs.checks.rounding import Estimate, has_price, priced, printed, rounded, rounded_up, total
from oeb_tariffs.model import Figure, Schedule, Tariff
from oeb_tariffs.model.papers import AnnualBill
from oeb_tariffs.model.units import CENTS_PER_M3
from oeb_tariffs.words import in_words, some_of

PER_DAY = EXACT.divide(1, 365)
CENT_PLACES = 2
# The utility rounds each month's line to the cent.
MONTHLY_ROUNDING = Estimate(Decimal(0), Decimal("0.005") * len(MONTHS))


@dataclass(frozen=True)
class Customer:
    """A customer of the comparison on its schedule. `folded` is what delivery holds of load balancing."""

    bill: AnnualBill
    schedule: Schedule
    folded: Estimate | None

    @property
    def volume(self) -> Estimate:
        return printed(self.bill.volume)

    def charges(self, *components: str) -> list[Figure]:
        return [f for component in components for f in ordinary(self.schedule, component) if has_price(f)]


def check_flat_charges(tariff: Tariff, ledger: Ledger) -> None:
    for customer in _customers(tariff):
        if monthly := customer.charges("customer"):
            year = total(
                priced(f, Estimate(Decimal(1))) for month in MONTHS for f in in_month(monthly, month)
            )
            _compare(customer, "customer", [Estimate(year.value)], monthly, ledger)
        if supply := _all_year(customer.charges("gas_supply")):
            _compare(customer, "gas_supply", [_cost(supply, customer)], supply, ledger)
        balancing = _all_year(customer.charges("load_balancing", "transportation"))
        if balancing and customer.folded is not None:
            gross = _cost(balancing, customer) + customer.folded
            # The comparison does not say which of a rate's credits its customer earns.
            credits = [yearly_credit(f, customer.volume * PER_DAY) for f in credits_of(customer.schedule)]
            _compare(
                customer,
                "load_balancing",
                [*(gross + credit for credit in credits), gross],
                balancing,
                ledger,
            )


def _all_year(figures: list[Figure]) -> list[Figure]:
    """Nothing if a price changes with the season or the volume, as the profile then matters."""
    is_flat = len({(f.component, f.value) for f in figures}) == len({f.component for f in figures})
    return figures if is_flat else []


def _cost(figures: list[Figure], customer: Customer) -> Estimate:
    return total(
        priced(figure, customer.volume) + MONTHLY_ROUNDING for figure in in_month(figures, MONTHS[0])
    )


def _compare(
    customer: Customer, line: str, amounts: list[Estimate], figures: list[Figure], ledger: Ledger
) -> None:
    filed: Decimal | None = getattr(customer.bill, line)
    if filed is None or ledger.any_faulted(figures):
        return
    amount = min(amounts, key=lambda amount: abs(amount.value - filed))
    found = rounded(amount.value, CENT_PLACES)
    working = f"a year's {in_words(line)} line for {customer.bill.volume:,f} m³ is ${found:,f}"
    outcome = f"{working}, and the annual bill comparison has ${filed:,f}."
    if amount.allows(filed):
        ledger.agree(figures, f"Priced directly, {outcome}", customer.bill.source)
        return
    ledger.fault(
        "warning" if all(figure.confirmed_by for figure in figures) else "error",
        f"{customer.schedule.name}/{line}/{customer.bill.volume}",
        f"At {some_of(map(ledger.name, figures))}, {outcome}",
        figures,
        expected=Side(filed, customer.bill.source),
        found=Side(found, figures[0].source),
        tolerance=rounded_up(amount.tolerance(filed), CENT_PLACES),
    )


def check_block_charges(tariff: Tariff, ledger: Ledger) -> None:
    for customer in _customers(tariff):
        delivery, demand = customer.charges("delivery"), customer.charges("demand")
        figures, filed = [*delivery, *demand], customer.bill.distribution
        if not delivery or filed is None or customer.folded is None or ledger.any_faulted(figures):
            continue
        rest = _demand_cost(demand, customer) - customer.folded + MONTHLY_ROUNDING
        least, most = (cost + rest for cost in cost_range(delivery, customer.bill.volume))
        is_open = bool(demand) and not customer.bill.load_factor
        if (filed >= least.value or least.allows(filed)) and (
            is_open or filed <= most.value or most.allows(filed)
        ):
            ledger.agree()
            continue
        low, high = (f"${rounded(cost.value, CENT_PLACES):,f}" for cost in (least, most))
        allowed = f"{low} or more" if is_open else f"{low} to {high}"
        ledger.fault(
            "warning",
            f"{customer.schedule.name}/{customer.bill.volume}",
            f"The annual bill comparison has ${filed:,f} for distribution of {customer.bill.volume:,f} m³ "
            f"on {customer.schedule.name}, but any monthly profile gives {allowed}.",
            figures,
            expected=Side(filed, customer.bill.source),
            found=Side(allowed, delivery[0].source),
            tolerance=rounded_up(most.tolerance(filed), CENT_PLACES),
            doubt=not all(map(is_borne_out, figures)),
        )


def _demand_cost(demand: list[Figure], customer: Customer) -> Estimate:
    """Without a load factor, the least it can be: contract demand is at least the average day's use."""
    stated = customer.bill.load_factor
    percent = printed(stated) if stated else Estimate(Decimal(100))
    peak = Estimate(100 / percent.value, 100 / (percent.value - percent.error) - 100 / percent.value)
    contract_demand = customer.volume * PER_DAY * peak
    return total(priced(figure, contract_demand) for month in MONTHS for figure in in_month(demand, month))


def _customers(tariff: Tariff) -> list[Customer]:
    classes = rate_classes(tariff)
    customers = []
    for bill in tariff.papers.annual_bills if tariff.papers else ():
        if schedule := next((s for s in tariff.schedules if _serves(s, bill)), None):
            customers.append(
                Customer(bill, schedule, _folded_cost(schedule, classes.get(schedule.rate), bill))
            )
    return customers


def _serves(schedule: Schedule, bill: AnnualBill) -> bool:
    if bill.rate:
        return schedule.rate == bill.rate
    return bill.customers is not None and schedule.customers == bill.customers


def _folded_cost(schedule: Schedule, rate: RateClass | None, bill: AnnualBill) -> Estimate | None:
    """None if delivery holds load balancing and the papers do not say how much."""
    if schedule.charges_of("load_balancing"):
        return Estimate(Decimal(0))
    delivery = next((row for row in rate.rows if row.component == "delivery"), None) if rate else None
    if rate is None or delivery is None or not rate.folded:
        return None
    prices = [
        Figure(component=row.component, value=row.value, unit=CENTS_PER_M3)
        for row in rate.folded_rows(delivery)
    ]
    return total(priced(figure, printed(bill.volume)) + MONTHLY_ROUNDING for figure in prices)
