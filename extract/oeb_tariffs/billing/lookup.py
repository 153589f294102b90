"""Which tariff was in force on each day, without knowing where tariffs are kept."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from oeb_tariffs.billing.inputs import Account
from oeb_tariffs.billing.values import ONE_DAY
from oeb_tariffs.errors import TariffError
from oeb_tariffs.model import Tariff

# The tariff in force for an account on a day, with anything that the bill should say of the choice.
Lookup = Callable[[date, Account], tuple[Tariff, Sequence[str]]]


class Span(NamedTuple):
    """Days of one calendar month under one tariff. Where their own is not `held`, it is the next days'."""

    first: date
    last: date
    tariff: Tariff
    notes: Sequence[str]
    held: bool = True


def tariff_for(tariffs: Tariff | Lookup, month: date, account: Account) -> tuple[Tariff, Sequence[str]]:
    return (tariffs, ()) if isinstance(tariffs, Tariff) else tariffs(month, account)


def same_tariff(one: Tariff, other: Tariff) -> bool:
    """A lookup may open the same file afresh each time."""
    return one is other or (one.filing == other.filing and one.checksum == other.checksum)


def spans_from_last(tariffs: Tariff | Lookup, account: Account, first: date, last: date) -> Iterator[Span]:
    """The days from `last` back to `first`. Only the last day must have a tariff."""
    later: Span | None = None
    day = last
    while day >= first:
        month = day.replace(day=1)
        try:
            tariff, notes, since = _in_force(tariffs, account, month, day)
        except TariffError:
            if later is None:
                raise
            later = later._replace(first=max(first, month), last=day, held=False)
        else:
            effective = tariff.filing.effective
            is_early = later is not None and effective is not None and day < effective <= last
            later = Span(max(first, since), day, tariff, notes, held=not is_early)
        yield later
        day = later.first - ONE_DAY


def _in_force(
    tariffs: Tariff | Lookup, account: Account, month: date, day: date
) -> tuple[Tariff, Sequence[str], date]:
    """The tariff on a day, and since when in its month. Rates change within a month only on their own date.

    That keeps a lookup that gives the nearest rates from changing its mind halfway through a gap.
    """
    try:
        tariff, notes = tariff_for(tariffs, day, account)
    except TariffError:
        return *tariff_for(tariffs, month, account), month
    filing = tariff.filing
    since = filing.effective if isinstance(tariffs, Tariff) else filing.implemented or filing.effective
    if since is not None and month < since <= day:
        return tariff, notes, since
    return *tariff_for(tariffs, month, account), month
