"""Shorthand for the billing tests."""

from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from oeb_tariffs.billing import Account, Usage, bill
from oeb_tariffs.errors import LibraryError
from oeb_tariffs.library import Library
from support import bundled

Y2006, Y2010, Y2010_JULY = "EB-2005-0001", "EB-2009-0172", "EB-2010-0186"
Y2012, Y2026 = "EB-2012-0352", "EB-2026-0221"

# Shared between tests: use `support.bundled` for a tariff to change.
tariff = cache(bundled)


def priced(docket, month, volume=None, *, riders=True, **fields):
    """A bill from a docket or a tariff, with the fields of its account and usage given together."""
    usage = {name: fields.pop(name) for name in list(fields) if name in Usage.model_fields}
    source = tariff(docket) if isinstance(docket, str) else docket
    return bill(source, Account(**fields), Usage(volume=volume, month=month, **usage), riders=riders)


@cache
def from_library():
    library = Library()
    return lambda day, account: library.in_force(day, rate=account.rate, rate_zone=account.rate_zone)


def in_force(*tariffs):
    """A lookup among tariffs that are given earliest first."""

    def lookup(day, _):
        begun = [each for each in tariffs if each.filing.effective <= day]
        if not begun:
            raise LibraryError(f"There are no rates for {day}.")
        return begun[-1], []

    return lookup


def assert_same(many, index, single):
    bulk_lines = [(line.label, int(line.cents[index])) for line in many.lines if line.cents[index]]
    assert bulk_lines == [(line.label, line.amount * 100) for line in single.lines if line.amount]
    sums = [int(column[index]) for column in (many.subtotal, many.tax, many.total)]
    assert sums == [single.subtotal * 100, single.tax * 100, single.total * 100]
    assert many.billed_millionths[index] == single.billed_volume * 10**6


def amounts(result):
    """Each line's amount, by its component or, for a rider's total, the rider's kind."""
    return {
        line.rider if line.component == "adjustment" else line.component: line.amount for line in result.lines
    }


def dollars(*pairs):
    """The sum of quantity × price in cents, to the cent."""
    total = sum(Decimal(str(quantity)) * Decimal(cents) for quantity, cents in pairs) / 100
    return total.quantize(Decimal("0.01"), ROUND_HALF_UP)


def has_note(result, words):
    return any(words in note for note in result.notes)


def schedule(source, rate, zone="egd"):
    return next(each for each in source.schedules if (each.rate, each.rate_zone) == (rate, zone))


def every_account(source):
    """The fields of a complete account for each rate, zone, service and option that a tariff offers."""
    for each in source.schedules:
        zones = sorted({figure.rate_zone for figure in each.charges if figure.rate_zone})
        inner = sorted(
            {z for _, f in source.figures() if (z := f.rate_zone) and z.startswith(f"{each.rate_zone}_")}
        )
        for zone in zones or inner or [each.rate_zone]:
            for service in each.services:
                for option in each.options or [None]:
                    yield {
                        "rate": each.rate,
                        "rate_zone": zone,
                        "service": service,
                        "option": option,
                        "contract_demand": 20_000,
                        "annual_contract_volume": 3_000_000,
                        "storage_space": 900_000,
                        "storage_deliverability": 11_000,
                        "negotiated": _lowest_prices(each, service, option),
                    }


def _lowest_prices(each, service, option):
    return {
        figure.component: figure.value or 1
        for figure in each.charges
        if (figure.bound == "minimum" or figure.value is None)
        and figure.option in (None, option)
        and not figure.conditional
        and (figure.component != "gas_supply" or service == "sales")
    }
