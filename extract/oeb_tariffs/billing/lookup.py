"""Billing under whichever tariff was in force, without knowing where tariffs are kept."""

from collections.abc import Callable, Sequence
from datetime import date

from oeb_tariffs.billing.engine import bill
from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.result import Bill
from oeb_tariffs.model import Tariff

# The tariff in force for an account on a day, with anything that the bill should say of the choice.
Lookup = Callable[[date, Account], tuple[Tariff, Sequence[str]]]


def tariff_for(tariffs: Tariff | Lookup, month: date, account: Account) -> tuple[Tariff, Sequence[str]]:
    return (tariffs, ()) if isinstance(tariffs, Tariff) else tariffs(month, account)


def bill_in_force(tariffs: Tariff | Lookup, account: Account, usage: Usage, *, riders: bool = True) -> Bill:
    tariff, notes = tariff_for(tariffs, usage.month, account)
    result = bill(tariff, account, usage, riders=riders)
    result.notes = list(dict.fromkeys([*notes, *result.notes]))
    return result
