"""What one witness has to say against a tariff."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.witness.charges import Charge, amount, charges_of, counterparts
from oeb_tariffs.checks.witness.moves import Limits, Move, moves_between, ratio, swaps
from oeb_tariffs.model import Schedule, Tariff, Witness, units, zones_overlap
from oeb_tariffs.model.components import CARBON

DAYS_A_YEAR = 365
# The feed has fewer names for charges than the schedules do, so it is a charge's price that identifies it.
_SAME_PRICE = Decimal("1.1")

Topic = Literal["vanished", "new", "unit", "slices", "period", "option", "swap", "sign", "jump", "differs"]


@dataclass(eq=False)
class Question:
    """`earlier` is the witness's charge, and `charge` the tariff's. A swap has the `other` price too."""

    topic: Topic
    earlier: Charge | None
    charge: Charge | None
    move: Move | None = None
    other: Move | None = None

    @property
    def concerns(self) -> list[Charge]:
        charges = self.earlier, self.charge, self.other and self.other.earlier
        return [charge for charge in charges if charge]


@dataclass
class Hearing:
    tariff: Tariff
    witness: Witness

    def __post_init__(self) -> None:
        witness = self.witness
        self.day: date = self.tariff.filing.effective or witness.effective or date.min
        years = Decimal(abs(self.day - (witness.effective or self.day)).days) / DAYS_A_YEAR
        self.limits = Limits(witness, years)
        self.earlier = [c for c in charges_of([*witness.schedules, *witness.riders]) if self.payers(c)]
        self._charges = charges_of([*self.tariff.schedules, *self.tariff.riders]) if self.earlier else []
        self.questions = self._questions()

    def payers(self, charge: Charge) -> list[Schedule]:
        """The tariff's schedules whose customers a charge is for."""
        return [schedule for schedule in self.tariff.schedules if _is_for(charge, schedule)]

    def _questions(self) -> list[Question]:
        by_meaning = grouped(self._charges, lambda charge: charge.meaning)
        paired = {old: counterparts(old, by_meaning.get(old.meaning, ())) for old in self.earlier}
        known = grouped(self.earlier, lambda charge: charge.meaning)
        newcomers = [
            charge
            for charge in self._charges
            if charge.is_regular
            and charge.has_amount
            and any(_is_for(charge, schedule) for schedule in self.witness.schedules)
            and not counterparts(charge, known.get(charge.meaning, ()))
        ]
        questions: list[Question] = []
        moves: list[Move] = []
        for old, found in paired.items():
            if not found and self._should_run(old) and not self._take_heir(old, newcomers):
                questions.append(Question("vanished", old, None))
            for charge in found:
                topic = self._change_of_form(old, charge)
                questions += [Question(topic, old, charge)] if topic else []
                moves += moves_between(old, charge) if topic != "unit" else ()
        questions += self._of_prices(moves, newcomers)
        return [*questions, *(Question("new", None, c) for c in newcomers if self._is_unexpected(c))]

    def _should_run(self, old: Charge) -> bool:
        """Every quarter has a gas cost adjustment. Any other temporary charge stops with its period."""
        if not (old.is_regular and old.has_amount) or self._is_exempt(old):
            return False
        if self.witness.same_filing or old.rider_kind == "gas_cost_adjustment":
            return True
        if old.first.basis == "overrun_volume":
            # It goes with a clause that a handbook may leave out. `completeness` looks for the clause.
            return False
        return old.end >= self.day if old.end else not old.is_temporary

    def _is_exempt(self, old: Charge) -> bool:
        """Whether the rider now prints dashes for the rate."""
        riders = (rider for rider in self.tariff.riders if rider.kind == old.rider_kind)
        exempt = (name.rpartition("/") for rider in riders for name in rider.exempt)
        return any(rate == old.rate and zones_overlap(zone or None, old.zone) for zone, _, rate in exempt)

    def _take_heir(self, old: Charge, newcomers: list[Charge]) -> bool:
        """Whether it is still billed under another name. An unfamiliar name has a doubt of its own."""
        before = amount(old.first)
        for charge in newcomers:
            after = amount(charge.first)
            if not (before and after and old.shares_customers(charge) and _same_measure(old, charge)):
                continue
            if "other" in (old.first.component, charge.first.component) or old.first.name:
                is_heir = self.limits.allow(old.first, before, after)
            else:
                is_heir = self.witness.kind == "feed" and 0 < ratio(before, after) < _SAME_PRICE
            if is_heir and old.is_temporary == charge.is_temporary:
                newcomers.remove(charge)
                return True
        return False

    def _change_of_form(self, old: Charge, charge: Charge) -> Topic | None:
        if not (old.has_amount and self._is_followed(old)) or (old.is_temporary and not charge.has_amount):
            return None
        if old.first.option != charge.first.option and self._changed_options(old, charge):
            return "option"
        if not _same_measure(old, charge):
            return None if old.is_temporary and old.end != charge.end else "unit"
        if old.first.end and not charge.end:
            return "period" if old.is_temporary else None
        if self.witness.same_filing and old.end and charge.end and old.end != charge.end:
            return "period"
        is_steady = self.witness.same_filing or not old.is_temporary
        return "slices" if is_steady and old.slices.keys() != charge.slices.keys() else None

    def _changed_options(self, old: Charge, charge: Charge) -> bool:
        """Whether it is paid under other options than before, as when a row slips past a heading."""
        offered = {option for schedule in self.payers(charge) for option in schedule.options}

        def paying(like: Charge, charges: list[Charge]) -> set[str]:
            named = {c.first.option for c in charges if (c.meaning, c.rate) == (like.meaning, like.rate)}
            return {option for option in offered if named & {None, option}}

        return paying(old, self.earlier) != paying(charge, self._charges)

    def _is_followed(self, old: Charge) -> bool:
        """Fees for services are revised freely, and no month's bill has them unasked."""
        if old.is_regular or old.first.component == "other":
            return old.is_regular
        return old.rider_kind is None or old.first.basis == "volume" or bool(self.witness.same_filing)

    def _of_prices(self, moves: list[Move], newcomers: list[Charge]) -> Iterator[Question]:
        moves = [move for move in moves if move.before != move.after and self._is_followed(move.earlier)]
        swapped = swaps([move for move in moves if _same_measure(move.earlier, move.charge)], self.limits)
        split_off: set[Charge] = set()
        for move in moves:
            topic = "swap" if move in swapped else self._change_of_price(move)
            if topic == "jump" and (part := self._split_from(move, newcomers)):
                split_off.add(part)
            elif topic:
                yield Question(topic, move.earlier, move.charge, move, swapped.get(move))
        newcomers[:] = [charge for charge in newcomers if charge not in split_off]

    def _change_of_price(self, move: Move) -> Topic | None:
        if self.witness.same_filing:
            return "differs"
        if move.is_free:
            return None if self.limits.allow_adjustment(move.new, move.before, move.after) else "jump"
        if move.before * move.after < 0:
            return "sign"
        return None if self.limits.allow(move.new, move.before, move.after) else "jump"

    def _split_from(self, move: Move, newcomers: list[Charge]) -> Charge | None:
        """A new charge that makes up what this one has lost, as when transportation got its own line."""
        beside = (c for c in newcomers if c.sheet is move.charge.sheet and _same_measure(c, move.charge))
        sums = ((c, move.after + (amount(c.first) or 0)) for c in beside if not c.is_temporary)
        return next((c for c, both in sums if self.limits.allow(move.new, move.before, both)), None)

    def _is_unexpected(self, charge: Charge) -> bool:
        """The feed lacks charges by design, and a charge that is not understood has a doubt already."""
        if self.witness.kind == "feed" or charge.first.component == "other":
            return False
        # Carbon charges come and go with the law, on a schedule or on a rider.
        is_standing = not (charge.rider_kind or charge.is_temporary or charge.first.component in CARBON)
        return (is_standing and charge.first.basis != "overrun_volume") or bool(self.witness.same_filing)


def _is_for(charge: Charge, schedule: Schedule) -> bool:
    return charge.rate in (None, schedule.rate) and zones_overlap(charge.zone, schedule.rate_zone)


def _same_measure(one: Charge, other: Charge) -> bool:
    printed = {one.first.unit, other.first.unit}
    return one.first.basis == other.first.basis and (len(printed) == 1 or printed.issubset(units.PER_VOLUME))
