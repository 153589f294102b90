"""Which tariff was in force on each day, without knowing where tariffs are kept."""

from collections.abc import Callable, Sequence
from contextlib import suppress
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


def span_to(tariffs: Tariff | Lookup, account: Account, first: date, last: date) -> Span:
    """The days up to `last`, in its month and from `first` on, that are under its tariff.

    Rates change within a month only on their own date. That keeps a lookup that gives the nearest rates
    from changing its mind halfway through a gap.
    """
    month = last.replace(day=1)
    with suppress(TariffError):
        tariff, notes = tariff_for(tariffs, last, account)
        filing = tariff.filing
        since = filing.effective if isinstance(tariffs, Tariff) else filing.implemented or filing.effective
        if since is not None and month < since <= last:
            return Span(max(first, since), last, tariff, notes)
    return Span(max(first, month), last, *tariff_for(tariffs, month, account))


def spans_before(latest: Span, tariffs: Tariff | Lookup, account: Account, first: date) -> list[Span]:
    """The days from `first` until that span, in order."""
    spans = [latest]
    while (day := spans[0].first - ONE_DAY) >= first:
        try:
            span = span_to(tariffs, account, first, day)
        except TariffError:
            span = spans[0]._replace(first=max(first, day.replace(day=1)), last=day, held=False)
        effective = span.tariff.filing.effective
        spans.insert(0, span._replace(held=False) if effective and day < effective <= latest.last else span)
    return spans[:-1]
