"""Which tariff applies on a day, and what a user should know about the choice."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from oeb_tariffs.errors import LibraryError
from oeb_tariffs.library.entries import KIND_RANK, Entry
from oeb_tariffs.library.periods import Period, replaces, was_billed
from oeb_tariffs.model import Filing, Schedule, Tariff, zones_overlap

OVERRIDE = "Load the filing for that date, name a docket, or pass --nearest to use the nearest rates."


class InForce(NamedTuple):
    tariff: Tariff
    notes: list[str]


class Dated(NamedTuple):
    entry: Entry
    period: Period

    @property
    def filing(self) -> Filing:
        return self.entry.filing

    def __str__(self) -> str:
        remark = "" if was_billed(self.filing) else ", never billed"
        return f"{self.filing.docket} ({self.period}{remark})"


@dataclass(frozen=True)
class Lookup:
    """One question to the library. `opens` tells whether a file can be used, and is the costly step."""

    dated: list[Dated]
    opens: Callable[[Entry], bool]
    day: date
    rate: str | None
    rate_zone: str | None

    def answer(self, nearest: bool) -> InForce:
        covering = sorted(filter(self._covers, self.dated), key=self._precedence, reverse=True)
        if held := [dated for dated in covering if self._holds(dated) and self._has_begun(dated)]:
            tariff = held[0].entry.tariff
            return InForce(tariff, [*_standing(tariff), *map(_passed_over, held[1:])])
        closest = next(self._by_distance(self.dated), None)
        if closest is None:
            raise LibraryError(self._nothing_held())
        if not nearest:
            raise LibraryError(self._refusal(covering, closest))
        note = f"The library has no {self._wanted} in force on {self.day}: these are the nearest, {closest}."
        return InForce(closest.entry.tariff, [note, *_standing(closest.entry.tariff)])

    @property
    def _wanted(self) -> str:
        rate = f" for Rate {self.rate}" if self.rate else ""
        return f"rates{rate}" + (f" in {self.rate_zone}" if self.rate_zone else "")

    def _covers(self, dated: Dated) -> bool:
        return was_billed(dated.filing) and dated.period.days_from(self.day) == 0

    def _precedence(self, dated: Dated) -> tuple[bool, int, date, bool, date]:
        """Approved before filed, then the later. With no rate named, the feed is too narrow to lead."""
        filing = dated.filing
        wide_enough = self.rate is not None or filing.kind != "feed"
        stands = not any(other is not dated and replaces(other.filing, filing) for other in self.dated)
        return wide_enough, KIND_RANK[filing.kind], dated.period.start, stands, filing.filed or date.min

    def _schedules(self, entry: Entry) -> list[Schedule]:
        schedules = entry.tariff.schedules if self.opens(entry) else []
        return [schedule for schedule in schedules if _matches(schedule, self.rate, self.rate_zone)]

    def _holds(self, dated: Dated) -> bool:
        """An application gives way to its order on every day, since the order may have moved the dates."""
        order = dated.filing.docket.upper(), "order"
        decided = dated.filing.kind == "application" and any(
            other.entry.key == order and self._schedules(other.entry) for other in self.dated
        )
        return not decided and bool(self._schedules(dated.entry))

    def _has_begun(self, dated: Dated) -> bool:
        """Each service area of a feed has a date of its own."""
        if dated.filing.kind != "feed":
            return True
        starts = [f.effective for schedule in self._schedules(dated.entry) for f in schedule.footers]
        return not starts or any(start is None or start <= self.day for start in starts)

    def _by_distance(self, candidates: list[Dated]) -> Iterator[Dated]:
        ranked = sorted(candidates, key=self._precedence, reverse=True)
        return filter(self._holds, sorted(ranked, key=lambda dated: dated.period.days_from(self.day)))

    def _refusal(self, covering: list[Dated], closest: Dated) -> str:
        reasons = [self._why_not(dated) for dated in covering if self.opens(dated.entry)]
        if not was_billed(closest.filing) and closest.period.days_from(self.day) == 0:
            reasons.append(_never_billed(closest.filing))
        before = [dated for dated in self.dated if dated.period.end < self.day]
        after = [dated for dated in self.dated if dated.period.start > self.day]
        for side, candidates in (("earlier", before), ("later", after)):
            if neighbour := next(self._by_distance(candidates), None):
                reasons.append(f"The nearest {side} is {neighbour}.")
        return " ".join([f"The library has no {self._wanted} in force on {self.day}.", *reasons, OVERRIDE])

    def _why_not(self, dated: Dated) -> str:
        docket = dated.filing.docket
        if not self._schedules(dated.entry):
            return f"{docket} covers that day, but holds only {_rates(dated.entry.tariff.schedules)}."
        if dated.filing.kind == "feed":
            return f"In {docket}, that service area's rates begin later."
        return f"The application in {docket} covers that day, but its order does not."

    def _nothing_held(self) -> str:
        usable = [dated.entry.tariff for dated in self.dated if self.opens(dated.entry)]
        schedules = [schedule for tariff in usable for schedule in tariff.schedules]
        if not schedules:
            return "The library is empty. Add a filing with `oeb-tariffs load`."
        zones = ", ".join(dict.fromkeys(schedule.rate_zone for schedule in schedules))
        return (
            f"No tariff in the library has {self._wanted}. It has {_rates(schedules)}, in the zones {zones}. "
            "Name one of those, or load a filing that has it."
        )


def _matches(schedule: Schedule, rate: str | None, zone: str | None) -> bool:
    in_zone = zones_overlap(zone, schedule.rate_zone)
    return in_zone and (rate is None or schedule.rate.upper() == rate.upper())


def _rates(schedules: list[Schedule]) -> str:
    rates = list(dict.fromkeys(schedule.rate for schedule in schedules))
    return f"Rate{'s' * (len(rates) > 1)} {', '.join(rates)}" if rates else "riders"


def _never_billed(filing: Filing) -> str:
    successor = filing.superseded_by.docket if filing.superseded_by else None
    return (
        f"{filing.docket} was effective from {filing.effective} but never billed: "
        f"{successor or 'a later order'} had superseded it by its implementation on {filing.implemented}, "
        "and until then customers paid interim rates."
    )


def _standing(tariff: Tariff) -> list[str]:
    filing = tariff.filing
    return filing.caveats or ([] if was_billed(filing) else [_never_billed(filing)])


def _passed_over(dated: Dated) -> str:
    filing = dated.filing
    return f"{filing.docket} ({filing.standing}, {dated.period}) also covers this day: name it to use it."
