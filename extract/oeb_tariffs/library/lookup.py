"""Which tariff applies on a day, and what a user should know about the choice."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from oeb_tariffs.errors import LibraryError
from oeb_tariffs.library.entries import KIND_RANK, Entry
from oeb_tariffs.library.feeds import lack_in
from oeb_tariffs.library.periods import Period, replaces, was_billed
from oeb_tariffs.model import Filing, Schedule, Tariff, zones_overlap
from oeb_tariffs.model.sheet import is_default_zone
from oeb_tariffs.words import either, listed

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
    """One question to the library.

    `opens` tells whether a file can be used, and is the costly step. `outline` gives its sheets for less.
    """

    dated: list[Dated]
    opens: Callable[[Entry], bool]
    outline: Callable[[Entry], Tariff | None]
    day: date
    rate: str | None
    rate_zone: str | None

    def answer(self, nearest: bool) -> InForce:
        covering = sorted(filter(self._covers, self.dated), key=self._precedence, reverse=True)
        if held := [dated for dated in covering if self._holds(dated) and self._has_begun(dated)]:
            tariff = held[0].entry.tariff
            self._require_one_distributor(held)
            # A feed has every distributor's rates, and its bill names the others itself.
            others = [] if tariff.filing.kind == "feed" else self._other_zones(covering)
            return InForce(tariff, [*_standing(tariff), *map(_passed_over, held[1:]), *others])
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
        """Approved before filed, then the later. The feed leads only for one rate that it has whole."""
        filing = dated.filing
        wide_enough = filing.kind != "feed" or (self.rate is not None and not self._is_lacking(dated.entry))
        stands = not any(other is not dated and replaces(other.filing, filing) for other in self.dated)
        return wide_enough, KIND_RANK[filing.kind], dated.period.start, stands, filing.filed or date.min

    def _is_lacking(self, feed: Entry) -> bool:
        return all(lack_in(schedule.rate_zone) for schedule in self._matching(self.outline(feed)))

    def _matching(self, tariff: Tariff | None) -> list[Schedule]:
        rate = self.rate and self.rate.upper()
        return [
            schedule
            for schedule in (tariff.schedules if tariff else ())
            if zones_overlap(self.rate_zone, schedule.rate_zone) and (not rate or schedule.answers_to(rate))
        ]

    def _schedules(self, entry: Entry) -> list[Schedule]:
        """Those that are meant."""
        found = self._matching(entry.tariff if self.opens(entry) else None)
        if self.rate_zone:
            return found
        if entry.filing.kind == "feed":
            return [s for s in found if is_default_zone(s.rate_zone)] or found
        return [s for s in found if is_default_zone(s.rate_zone) or not self._has_default_zone]

    @cached_property
    def _has_default_zone(self) -> bool:
        """On any day, lest a quarter that was not loaded be billed at another distributor's rates."""
        nearest_first = sorted(self.dated, key=lambda dated: dated.period.days_from(self.day))
        schedules = (s for dated in nearest_first for s in self._matching(self.outline(dated.entry)))
        return any(is_default_zone(schedule.rate_zone) for schedule in schedules)

    def _other_zones(self, covering: list[Dated]) -> list[str]:
        """The zones that had the rate on the day, and were not meant."""
        others = [dated.entry for dated in covering if not self._schedules(dated.entry)]
        zones = [s.rate_zone for entry in others for s in self._matching(self.outline(entry))]
        what = f"a Rate {self.rate}" if self.rate else "rates"
        return (
            [f"Another distributor has {what}: for that, give --rate-zone {either(zones)}."] if zones else []
        )

    def _require_one_distributor(self, held: list[Dated]) -> None:
        filings = [dated.entry for dated in held if dated.filing.kind != "feed"]
        zones = {schedule.rate_zone for entry in filings for schedule in self._schedules(entry)}
        if len(filings) > 1 and len(zones) > 1 and not any(map(is_default_zone, zones)):
            raise LibraryError(
                f"The library has {self._wanted} in more than one zone. "
                f"Give --rate-zone {either(sorted(zones))}."
            )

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
        reasons += self._other_zones(covering)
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
            schedules = dated.entry.tariff.schedules
            zones = [schedule.rate_zone for schedule in schedules]
            elsewhere = f" in {listed(zones)}" if zones and not any(map(is_default_zone, zones)) else ""
            return f"{docket} covers that day, but holds only {_rates(schedules)}{elsewhere}."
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
