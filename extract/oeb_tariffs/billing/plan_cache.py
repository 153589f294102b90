"""What has been worked out for an account under a tariff, kept for as long as that tariff is unchanged.

Planning a bill takes many times as long as pricing it. A caller may change a tariff between two bills, so
each use compares what a plan could have read with a copy taken beforehand.
"""

from collections.abc import Callable, Hashable, Iterator
from operator import attrgetter
from threading import Lock
from typing import Any, TypeVar

from oeb_tariffs.billing.inputs import Account
from oeb_tariffs.model import Figure, Model, Tariff

MOST_TARIFFS = 8
MOST_ACCOUNTS = 1024
MOST_RESULTS = 1024
# The evidence for a figure, which no bill reads.
_NOT_BILLED = frozenset({"readings", "confirmed_by", "source", "sources", "footers"})
_rate_class = attrgetter("rate_class")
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
    """The parts of a tariff that bear on one rate. It holds the tariff, so that its id is not reused."""

    def __init__(self, tariff: Tariff, rate: str) -> None:
        self._tariff = tariff
        own = [schedule for schedule in tariff.schedules if schedule.answers_to(rate)]
        classes = {None, *(schedule.rate for schedule in own)}
        rows = [figure for rider in tariff.all_riders for figure in rider.charges]
        self._other_rows = [figure for figure in rows if figure.rate_class not in classes]
        self._live: list[_Container] = [vars(tariff), tariff.schedules, *map(vars, tariff.schedules)]
        for each in (tariff.filing, tariff.findings, tariff.riders, tariff.one_time_adjustments, *own):
            self._live += _containers(each, classes)
        self._copies = [container.copy() for container in self._live]
        self._other_classes = list(map(_rate_class, self._other_rows))

    def holds(self) -> bool:
        return self._live == self._copies and list(map(_rate_class, self._other_rows)) == self._other_classes


def _containers(value: object, classes: set[str | None]) -> Iterator[_Container]:
    if isinstance(value, list):
        yield value
        for item in value:
            if not isinstance(item, Figure) or item.rate_class in classes:
                yield from _containers(item, classes)
    elif isinstance(value, Model):
        yield vars(value)
        for name, field in vars(value).items():
            if field is not None and name not in _NOT_BILLED:
                yield from _containers(field, classes)


_by_tariff: _Recent[tuple[_Recent[Memo], _Recent[_Snapshot]]] = _Recent(MOST_TARIFFS)


def memo_for(tariff: Tariff, account: Account) -> Memo:
    memos, snapshots = _by_tariff.get(id(tariff)) or _by_tariff.keep(
        id(tariff), (_Recent(MOST_ACCOUNTS), _Recent(MOST_ACCOUNTS))
    )
    snapshot = snapshots.get(account.rate)
    if snapshot is None or not snapshot.holds():
        snapshot = snapshots.keep(account.rate, _Snapshot(tariff, account.rate))
    # 10000 and 10000.0 are equal, and are shown differently.
    key = repr([*vars(account).values()])
    memo = memos.get(key)
    return memo if memo is not None and memo.snapshot is snapshot else memos.keep(key, Memo(snapshot))
