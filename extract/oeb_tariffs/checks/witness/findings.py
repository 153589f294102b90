"""The witnesses' questions as doubts, each on the bills that it could change."""

from collections.abc import Iterator
from decimal import Decimal

from oeb_tariffs.checks.grouping import MONTHS, grouped, is_borne_out
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.checks.scopes import served_by
from oeb_tariffs.checks.witness.charges import Charge
from oeb_tariffs.checks.witness.hearing import Hearing, Question
from oeb_tariffs.checks.witness.moves import SLIP_FACTOR, Move, ratio
from oeb_tariffs.model import Figure, Scope, Source, Tariff, Witness
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.units import DOLLARS_PER_UNIT, unit_symbol
from oeb_tariffs.words import in_words, listed, some_of

# A number that the handbook prints twice was not misread, though its place or unit may have been.
_BY_REPETITION = {"transportation", "rider-parts"}
_REMEDY = "Compare it with the filing."
_SET_BY = {
    "new": ("component", "services", "conditional"),
    "option": ("option",),
    "period": ("start", "end"),
    "sign": ("sign",),
    "slices": ("months", "block"),
    "unit": ("unit", "basis"),
}


def check_witnesses(tariff: Tariff, ledger: Ledger) -> None:
    asked: set[tuple[object, ...]] = set()
    for witness in tariff.witnesses:
        hearing = Hearing(tariff, witness)
        ledger.compared += witness.agreed + max(len(hearing.earlier) - len(hearing.questions), 0)
        lost = []
        for question in hearing.questions:
            if (subject := _subject(question)) in asked or _is_answered(question, ledger):
                continue
            asked.add(subject)
            if question.charge:
                _raise(question, question.charge, hearing, ledger)
            elif question.earlier:
                lost.append(question.earlier)
        for charges in grouped(lost, _cause_of_loss).values():
            _raise_vanished(charges, hearing, ledger)


def _cause_of_loss(charge: Charge) -> object:
    """A rider that lost a page or a column has lost many charges for one reason."""
    return charge.sheet.key if charge.rider_kind else charge


def _subject(question: Question) -> tuple[object, ...]:
    """What is asked once, however many witnesses could ask it."""
    if question.move:
        return (question.move.new.id,)
    charge = question.charge or question.concerns[0]
    payers = charge.rate, charge.zone, charge.first.service, charge.first.option
    return question.topic, charge.meaning, *payers


def _is_answered(question: Question, ledger: Ledger) -> bool:
    """By a reviewer, by the filing's own arithmetic, or by an error that is already raised."""
    move, charge = question.move, question.charge
    if _is_the_reviewers_doing(question, ledger.tariff):
        return True
    if charge is None:
        return False
    figures = [move.new] if move else charge.figures
    if ledger.any_faulted(figures):
        return True
    if move is None:
        return question.topic in ("new", "slices") and all(map(is_borne_out, figures))
    is_repeated = any(each.check in _BY_REPETITION for each in move.new.confirmed_by)
    is_slip = not move.is_free and (
        not move.before * move.after or ratio(move.before, move.after) >= SLIP_FACTOR
    )
    return is_borne_out(move.new) or (question.topic == "jump" and is_repeated and not is_slip)


def _is_the_reviewers_doing(question: Question, tariff: Tariff) -> bool:
    """One who gave a charge another season, sign or unit, or dropped it, need not be told so."""
    charge, fields = question.charge or question.earlier, _SET_BY.get(question.topic, ())
    if tariff.review is None or charge is None:
        return False
    if question.charge is None:
        fields = ("charge", "component", "conditional", "services")
    said = {edit.figure for edit in tariff.review.edits if any(c.field in fields for c in edit.changes)}
    figures = [question.move.new] if question.move else charge.figures
    return all((figure.read_as or figure.id) in said or figure.id in said for figure in figures)


def _raise(question: Question, charge: Charge, hearing: Hearing, ledger: Ledger) -> None:
    source = _named(hearing.witness)
    if move := question.move:
        ledger.fault(
            "warning",
            f"{move.new.id}/{question.topic}",
            f"{ledger.name(move.new)} is {_printed(move.new)}, and in {source} it is {_printed(move.old)}. "
            f"{_reason(question, move, hearing, ledger)} {_REMEDY}",
            [move.new],
            expected=Side(_as_printed_now(move)),
            found=Side(move.new.value, move.new.source),
            doubt=True,
        )
        return
    name, earlier = f"{ledger.sheet_name(charge.sheet)} {_title(charge)}", question.earlier
    if earlier is None:
        message = f"{name}, {_printed(charge.first)}, is not in {source}."
        before = after = None
    else:
        describe = {"unit": _measure, "slices": _slices, "period": _period, "option": _option}[question.topic]
        before, after = Side(describe(earlier)), Side(describe(charge), charge.first.source)
        message = f"{name} is {after.text}, and in {source} it is {before.text}."
    ledger.fault(
        "warning",
        f"{charge.first.id}/{question.topic}",
        f"{message} {_REMEDY}",
        charge.figures,
        expected=before,
        found=after,
        doubt=True,
        # A bill on which a lost season or a shortened period would stand has none of the figures.
        bears_on=list(_scopes(earlier, hearing)) if earlier and earlier.is_regular else (),
    )


def _reason(question: Question, move: Move, hearing: Hearing, ledger: Ledger) -> str:
    if question.other:
        return f"It seems to have changed places with {ledger.title(question.other.new)}."
    if question.topic == "differs":
        return "Both are readings of one filing, so one of them is wrong."
    if question.topic == "sign":
        return "Its sign has changed."
    if move.is_free:
        return f"No adjustment is expected to move by more than {hearing.witness.adjustment_step} ¢/m³."
    return "That is out of proportion to the time between them."


def _raise_vanished(charges: list[Charge], hearing: Hearing, ledger: Ledger) -> None:
    first, source = charges[0], _named(hearing.witness)
    payers = [schedule for charge in charges for schedule in hearing.payers(charge)]
    until = f", running to {first.end}" if first.end and first.end >= hearing.day else ""
    figures = [_self_contained(charge, figure) for charge in charges for figure in charge.figures]
    place: Source | None
    if first.rider_kind is None:
        subject, place = f"{first.first.id}/vanished", payers[0].source
        zone = f" in {in_words(first.zone or '')}" if first.zone != payers[0].rate_zone else ""
        message = (
            f"{ledger.sheet_name(payers[0])} has no {_title(first, zone=False)} charge{zone}, "
            f"and {source} has one of {_printed(first.first)}{until}."
        )
    else:
        rider = next((rider for rider in hearing.tariff.riders if rider.kind == first.rider_kind), None)
        subject, place = f"{first.sheet.key}/vanished", rider.source if rider else None
        what = listed(_rider_charge(charge) for charge in charges)
        rates = list(dict.fromkeys(map(ledger.sheet_name, payers)))
        message = (
            f"No {what} was read for {some_of(rates)}, and {source} has it on {first.sheet.name}{until}."
        )
        # If the rider has gained a charge since, the witness's prices would understate what is at stake.
        now = (
            {figure.component for figure in rider.charges if figure.value and not figure.is_part}
            if rider
            else set()
        )
        before = {c.first.component for c in hearing.earlier if c.sheet is first.sheet and c.has_amount}
        figures = figures if now <= before else []
    ledger.fault(
        "warning",
        subject,
        f"{message} Bills go without it.",
        expected=Side(first.first.value) if len(figures) == 1 else None,
        source=place,
        doubt=True,
        bears_on=[scope for charge in charges for scope in _scopes(charge, hearing)],
        absent=figures,
    )


def _scopes(earlier: Charge, hearing: Hearing) -> Iterator[Scope]:
    """The bills that would have the witness's charge."""
    figure = earlier.first
    renewed = earlier.rider_kind == "gas_cost_adjustment" or earlier.end is None or earlier.end < hearing.day
    months = [month for each in earlier.figures for month in each.months or MONTHS]
    for schedule in hearing.payers(earlier):
        services = served_by(figure.service)
        for service in [name for name in services if name in schedule.services] or services[:1]:
            yield Scope(
                rate_zone=max(earlier.zone or "", schedule.rate_zone, key=len),
                rate_class=schedule.rate,
                component=figure.component,
                service=service,
                option=figure.option if figure.option in schedule.options else None,
                months=tuple(dict.fromkeys(months)) if len(set(months)) < len(MONTHS) else None,
                end=None if renewed else earlier.end,
            )


def _self_contained(charge: Charge, figure: Figure) -> Figure:
    """Away from its sheet, a figure must say for itself who pays it."""
    return figure.model_copy(update={"rate_zone": charge.zone, "rate_class": charge.rate}, deep=True)


def _named(witness: Witness) -> str:
    if witness.same_filing:
        return f"the bundled copy of {witness.docket}"
    return f"the Board's feed of {witness.effective}" if witness.kind == "feed" else witness.docket


def _title(charge: Charge, *, zone: bool = True) -> str:
    plain: dict[str, object] = dict.fromkeys(("months", "band", "block", *(() if zone else ("rate_zone",))))
    return charge.first.model_copy(update=plain).title.removeprefix("other, ")


def _rider_charge(charge: Charge) -> str:
    figure = charge.first
    is_whole_rider = figure.component == "adjustment" and charge.rider_kind not in (None, "other")
    return in_words((charge.rider_kind if is_whole_rider else figure.name) or f"{figure.component} charge")


def _printed(figure: Figure) -> str:
    number, unit = f"{Decimal(0) if figure.value is None else figure.value:f}", unit_symbol(figure.unit)
    price = f"${number}{unit[1:]}" if unit.startswith("$") else f"{number} {unit}".strip()
    return f"a credit of {price}" if figure.credit else price


def _as_printed_now(move: Move) -> Decimal:
    """The witness's price in the unit and sign of the tariff's, so that the two can be subtracted."""
    old, new = (Decimal(DOLLARS_PER_UNIT.get(figure.unit, 1)) for figure in (move.old, move.new))
    value = (move.old.value or Decimal(0)).scaleb(old.adjusted() - new.adjusted()) + 0
    return value if bool(move.old.credit) == bool(move.new.credit) else -value


def _measure(charge: Charge) -> str:
    return f"in {unit_symbol(charge.first.unit) or 'no known unit'}, on {in_words(charge.first.basis)}"


def _period(charge: Charge) -> str:
    return f"billed to {charge.end}" if charge.end else "billed with no end"


def _option(charge: Charge) -> str:
    return f"for {in_words(charge.first.option)} service" if charge.first.option else "for every option"


def _slices(charge: Charge) -> str:
    seasons = grouped(charge.figures, lambda figure: figure.months)
    return "; ".join(
        f"priced for {listed(figure.block or figure.band or 'any quantity' for figure in figures)}"
        + (f" in {month_names(months)}" if months else "")
        for months, figures in seasons.items()
    )
