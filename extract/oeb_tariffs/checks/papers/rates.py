"""Each schedule's rates and block sizes against the same in the rate summary and revenue calculations."""

from decimal import Decimal

from oeb_tariffs.billing.values import places
from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.ledger import Ledger, Side, signed_sum
from oeb_tariffs.checks.papers.matching import RateClass, paper_charges, rate_classes, row_key, row_title
from oeb_tariffs.checks.rounding import printed, rounded, total
from oeb_tariffs.checks.scopes import of_schedule
from oeb_tariffs.model import Block, Figure, Schedule, Scope, Severity, Tariff
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.papers import PaperCharge, RevenueLine
from oeb_tariffs.words import in_words

# The papers work this out for every rate, but most schedules do not offer it.
OPTIONAL_CHARGES = ("gas_supply_buy_sell",)


def check_rates(tariff: Tariff, ledger: Ledger) -> None:
    classes = rate_classes(tariff)
    priced = grouped(paper_charges(tariff.papers), lambda row: row.rate)
    is_excerpt = tariff.filing.partial and len(classes) * 2 < len(priced)
    for rate, rows in priced.items():
        if rate in classes:
            _check_class(classes[rate], ledger)
        else:
            message = f"The working papers price Rate {rate}, but no schedule for it was read."
            severity: Severity = "warning" if is_excerpt else "error"
            scope = [] if is_excerpt else [Scope(rate_class=rate)]
            ledger.fault(severity, f"rate {rate}", message, source=rows[0].source, bears_on=scope)


def _check_class(rate: RateClass, ledger: Ledger) -> None:
    for figure in rate.schedule.charges:
        if rows := rate.rows_of(figure):
            _check_value(rate, figure, [row for row in rows if row.value is not None], ledger)
            _check_extent(rate.schedule, figure, rows, ledger)
    excused = (*OPTIONAL_CHARGES, *rate.folded)
    lost = [row for row in rate.rows if row.component not in excused and not rate.figures(row)]
    for key, (row, *_) in grouped(lost, row_key).items():
        ledger.fault(
            "error" if row.value != 0 else "warning",
            key,
            f"The {_table(row)} prices {row_title(row)}, but the schedule as read has no such charge.",
            expected=Side(row.value if row.value is not None else "a charge", row.source),
            found=Side("none", rate.schedule.source),
            bears_on=of_schedule(rate.schedule, row.component, months=row.months),
        )


def _table(row: PaperCharge) -> str:
    return "revenue calculation" if isinstance(row, RevenueLine) else "summary of rate changes"


def _check_value(rate: RateClass, figure: Figure, rows: list[PaperCharge], ledger: Ledger) -> None:
    value = figure.value
    if value is None or not rows:
        return
    if figure.bound and rows[0].bound is None:
        _check_limit(figure, value, rows[0], ledger)
        return
    agreeing = [row for row in rows if sum(rate.terms(row)) == value]
    # A table may print a rate to fewer places, which neither confirms nor faults it.
    differing = [row for row in rows if row not in agreeing and not _is_rounded(rate.terms(row), value)]
    for row in agreeing:
        ledger.agree([figure], f"The {_table(row)} has {_working(rate, row)}.", row.source)
    finest = max(places(row.value or value) for row in rows)
    is_upheld = any(places(row.value or value) == finest for row in agreeing)
    for row in differing[:1]:
        terms = rate.terms(row)
        summed = total(map(printed, terms))
        is_near = len(terms) > 1 and summed.allows(value)
        severity: Severity = "warning" if is_upheld or is_near else "error"
        message = f"{ledger.name(figure)} is {value}, but the {_table(row)} has {_working(rate, row)}."
        if is_upheld:
            message += f" The {_table(agreeing[0])} agrees with the schedule."
        elif is_near:
            message += " Rounding can explain the difference."
        ledger.fault(
            severity,
            figure.id,
            message,
            [figure],
            expected=Side(summed.value, row.source),
            found=Side(value, figure.source),
            tolerance=summed.tolerance(value) if len(terms) > 1 else Decimal(0),
        )


def _is_rounded(terms: list[Decimal], value: Decimal) -> bool:
    return (
        len(terms) == 1 and places(terms[0]) < places(value) and rounded(value, places(terms[0])) == terms[0]
    )


def _working(rate: RateClass, row: PaperCharge) -> str:
    terms = rate.terms(row)
    if len(terms) == 1:
        return f"{terms[0]:f}"
    return f"{signed_sum(terms)} = {sum(terms):f}, with {' and '.join(map(in_words, rate.folded))}"


def _check_limit(figure: Figure, limit: Decimal, row: PaperCharge, ledger: Ledger) -> None:
    """The papers use a negotiated price, which says nothing of its limit but that it keeps to it."""
    used = row.value or Decimal(0)
    if used <= limit if figure.bound == "maximum" else used >= limit:
        ledger.agree()
    else:
        message = f"{ledger.name(figure)} is {limit}, but the {_table(row)} goes beyond it, to {used}."
        ledger.fault(
            "error",
            figure.id,
            message,
            [figure],
            expected=Side(used, row.source),
            found=Side(limit, figure.source),
        )


def _check_extent(schedule: Schedule, figure: Figure, rows: list[PaperCharge], ledger: Ledger) -> None:
    """Blocks go by their printed sizes, so that one wrong size does not fault the blocks after it."""
    for aspect, found, given in (
        ("block", _size(figure.block), [_size(row.block) for row in rows]),
        ("months", _season(figure.months), [_season(row.months or figure.months) for row in rows]),
    ):
        if getattr(figure, aspect) is None and (aspect == "months" or set(given) == {found}):
            continue
        differing = [(row, extent) for row, extent in zip(rows, given, strict=True) if extent != found]
        if not differing:
            ledger.agree()
        for row, extent in differing[:1]:
            ledger.fault(
                "warning" if found in given else "error",
                f"{figure.id}/{aspect}",
                f"{ledger.name(figure)} is for {found}, but in the {_table(row)} it is for {extent}.",
                [figure],
                expected=Side(extent, row.source),
                found=Side(found, figure.source),
                # The bills of a month that the figure should have covered do not have it.
                bears_on=of_schedule(schedule, figure.component) if aspect == "months" else (),
            )


def _size(block: Block | None) -> str:
    if block is None:
        return "all volume"
    if block.end is None:
        return f"all over {block.start} m³"
    return f"the {'first' if block.number == 1 else 'next'} {block.end.m3 - block.start.m3:,f} m³"


def _season(months: tuple[int, ...] | None) -> str:
    return month_names(months) if months else "all year"
