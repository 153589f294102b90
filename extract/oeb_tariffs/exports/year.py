"""The twelve months of one account that URDB and eeco describe."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from oeb_tariffs.billing import Account
from oeb_tariffs.billing.flattening import FlatMonth, flatten
from oeb_tariffs.billing.schedule_charges import STORAGE_BASES, is_regular
from oeb_tariffs.billing.terms import Terms, terms_of
from oeb_tariffs.billing.values import months_later
from oeb_tariffs.errors import TariffError
from oeb_tariffs.exports.doubts import in_one_cell
from oeb_tariffs.model import Finding, Tariff
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.words import month_and_year


@dataclass(frozen=True)
class FlatYear:
    """`months` run from the first month exported. Both formats have months but no years."""

    months: list[FlatMonth]

    @property
    def first(self) -> FlatMonth:
        return self.months[0]

    @property
    def terms(self) -> Terms:
        return self.first.plan.terms

    @property
    def by_calendar(self) -> list[FlatMonth]:
        return sorted(self.months, key=lambda flat: flat.month.month)

    @property
    def title(self) -> str:
        terms = self.terms
        parts = [terms.schedule.name, terms.rate_zone, terms.service, terms.option]
        return f"{', '.join(filter(None, parts))} ({terms.tariff.filing.docket})"

    @property
    def doubts(self) -> list[Finding]:
        return list({finding.id: finding for flat in self.months for finding in flat.plan.doubts}.values())

    @property
    def fixed(self) -> Decimal | None:
        """The monthly charge. Where none was read and there is a doubt, it is not known to be zero."""
        return (
            None if self.doubts and not any(flat.fixed for flat in self.first.charges) else self.first.fixed
        )

    def notes(self) -> Iterator[str]:
        first, last = self.first.month, self.months[-1].month
        yield (
            f"{self.title}, in Canadian dollars before tax. Not expressed: the elevation factor, rounding "
            "to the cent, minimum bills and conditional charges."
        )
        span = f"{month_and_year(first)} to {month_and_year(last)}"
        yield f"The months are {span}, each with the riders that run in it."
        if self.first.plan.needs_demand:
            yield (
                f"The format has no contract demand, so {self.terms.account.contract_demand:,f} m³ a day "
                "is priced into the fixed charge and the blocks."
            )
        if self.fixed is None:
            yield "No monthly charge was read, so none is given."
        yield from self._uneven_fixed_charge()
        yield from self._billing_notes()

    def _billing_notes(self) -> Iterator[str]:
        months: dict[str, list[int]] = {}
        for flat in self.months:
            for note in flat.notes:
                months.setdefault(note, []).append(flat.month.month)
        for note, held in months.items():
            yield note if len(held) == len(self.months) else f"In {month_names(held)}: {note}"

    def _uneven_fixed_charge(self) -> Iterator[str]:
        others: dict[Decimal, list[int]] = {}
        for flat in self.months:
            if flat.fixed != self.first.fixed:
                others.setdefault(flat.fixed, []).append(flat.month.month)
        for amount, months in others.items():
            yield (
                f"The format has one fixed charge for all months, here ${self.first.fixed:,.2f}. "
                f"In {month_names(months)} it should be ${amount:,.2f}: export those with --month."
            )


def flat_year(tariff: Tariff, account: Account, start: date, *, riders: bool) -> FlatYear:
    if account.elevation_zone is not None or account.elevation_factor is not None:
        raise TariffError("An export has no elevation factor. Leave it out, and multiply the volumes by it.")
    schedule = terms_of(tariff, account, start).schedule
    if any(figure.basis in STORAGE_BASES and is_regular(figure) for figure in schedule.charges):
        raise TariffError(
            f"{schedule.name} is priced on storage, which the format cannot hold. Use --format csv or xlsx."
        )
    year = FlatYear([flatten(tariff, account, months_later(start, n), riders=riders) for n in range(12)])
    _refuse_free_gas(year)
    return year


def _refuse_free_gas(year: FlatYear) -> None:
    """Both formats give a price for every month, which would be zero where none was read."""
    for month in year.months:
        is_priced = any(flat.steps and flat.charge.rider is None for flat in month.charges)
        if not is_priced and month.plan.doubts and not month.plan.needs_demand:
            raise TariffError(
                f"{year.terms.schedule.name} has no price for a m³ in {month_and_year(month.month)}. "
                f"{in_one_cell(month.plan.doubts)} Settle that in a corrections file, or use --format csv."
            )
