"""What has been worked out for an account under a tariff, kept for as long as that tariff is unchanged.

Planning a bill takes many times as long as pricing it. A caller may change a tariff between two bills, so
each use compares what a plan could have read with a copy taken beforehand.
"""

from collections.abc import Callable, Hashable, Iterator
from datetime import date
from functools import cached_property
from operator import attrgetter
from threading import Lock
from typing import Any, TypeVar

from oeb_tariffs.billing.inputs import Account, Usage
from oeb_tariffs.billing.values import ONE_DAY
from oeb_tariffs.model import Figure, Model, Rider, Tariff

MOST_TARIFFS = 8
MOST_ACCOUNTS = 1024
MOST_RESULTS = 1024
# The evidence for a figure, which no bill reads.
_NOT_BILLED = frozenset({"readings", "confirmed_by", "source", "sources", "footers"})
_Value = TypeVar("_Value")
_Container = dict[str, Any] | list[Any]


class _Recent(dict[Hashable, _Value]):
    """Forgets its oldest entry when full."""

    _lock = Lock()

    def __init__(self, most: int) -> None:
        self._most = most

    def keep(self, key: Hashable, value: _Value) -> _Value:
        with self._lock:
            if key not in self and len(self) >= self._most:
                del self[next(iter(self))]
            self[key] = value
        return value


class Memo:
    def __init__(self, snapshot: "_Snapshot") -> None:
        self.snapshot = snapshot
        self._results: _Recent[Any] = _Recent(MOST_RESULTS)

    def recall(self, key: Hashable, work_out: Callable[[], _Value]) -> _Value:
        found: _Value | None = self._results.get(key)
        return self._results.keep(key, work_out()) if found is None else found


class _Snapshot:
    """The parts of a tariff that bear on a rate. It holds the tariff, so that its id is not reused.

    Of a rider's other rows it keeps only what makes them so. Those `on_request` are few bills' concern.
    """

    def __init__(self, tariff: Tariff, rate: str, on_request: bool) -> None:
        self._tariff = tariff
        own = [schedule for schedule in tariff.schedules if schedule.answers_to(rate)]
        classes = {None, *(schedule.rate for schedule in own)}
        self._live: list[_Container] = [vars(tariff), tariff.schedules, *map(vars, tariff.schedules)]
        self._live += [tariff.riders, tariff.one_time_adjustments, *map(vars, tariff.all_riders)]
        self._live += [rider.charges for rider in tariff.all_riders]
        read: list[object] = [tariff.filing, tariff.findings, *own]
        self._passed_over: dict[str, list[Figure]] = {}
        for figure in (figure for rider in tariff.all_riders for figure in rider.figures):
            if figure.rate_class not in classes:
                self._passed_over.setdefault("rate_class", []).append(figure)
            elif not on_request and (figure.conditional or figure.elevation_zone):
                reason = "conditional" if figure.conditional else "elevation_zone"
                self._passed_over.setdefault(reason, []).append(figure)
            else:
                read.append(figure)
        self._live += [container for each in read for container in _containers(each)]
        self._copies = [container.copy() for container in self._live]
        self._reasons = self._reasons_now()

    @cached_property
    def changes(self) -> list[date]:
        """The days, other than a month's first, on which some charge starts or has ended."""
        tariff = self._tariff
        dated: list[Rider | Figure] = [*tariff.all_riders, *(f for s in tariff.sheets for f in s.charges)]
        days = {tariff.filing.effective, *(each.start for each in dated)}
        days |= {each.end + ONE_DAY for each in dated if each.end and each.end < date.max}
        return sorted(day for day in days if day and day.day != 1)

    def holds(self) -> bool:
        return self._live == self._copies and self._reasons_now() == self._reasons

    def _reasons_now(self) -> list[list[object]]:
        return [list(map(attrgetter(field), figures)) for field, figures in self._passed_over.items()]


def _containers(value: object) -> Iterator[_Container]:
    if isinstance(value, list):
        yield value
        for item in value:
            yield from _containers(item)
    elif isinstance(value, Model):
        yield vars(value)
        for name, field in vars(value).items():
            if field is not None and name not in _NOT_BILLED:
                yield from _containers(field)


_by_tariff: _Recent[tuple[_Recent[Memo], _Recent[_Snapshot]]] = _Recent(MOST_TARIFFS)


def memo_for(tariff: Tariff, account: Account, usage: Usage) -> Memo:
    memos, snapshots = _by_tariff.get(id(tariff)) or _by_tariff.keep(
        id(tariff), (_Recent(MOST_ACCOUNTS), _Recent(MOST_ACCOUNTS))
    )
    scope = account.rate, bool(usage.charges or account.negotiated) or account.elevation_zone is not None
    snapshot = snapshots.get(scope)
    if snapshot is None or not snapshot.holds():
        snapshot = snapshots.keep(scope, _Snapshot(tariff, *scope))
    # 10000 and 10000.0 are equal, and are shown differently.
    key = scope, repr([*vars(account).values()])
    memo = memos.get(key)
    return memo if memo is not None and memo.snapshot is snapshot else memos.keep(key, Memo(snapshot))
