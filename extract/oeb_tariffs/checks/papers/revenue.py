"""Each rate's revenue at the schedule's prices: its lines, subtotals, total and adjusted total."""

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.checks.papers.class_revenue import check_class_revenues
from oeb_tariffs.checks.papers.matching import rate_classes, row_key, row_title
from oeb_tariffs.checks.papers.repricing import Repriced, reprice
from oeb_tariffs.checks.papers.thousands import DECIMALS, revenue_fault, thousands
from oeb_tariffs.checks.rounding import Estimate, printed, rounded, rounded_up, total
from oeb_tariffs.model import Reconciliation, Severity, Tariff
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.model.papers import RevenueTotal, WorkingPapers
from oeb_tariffs.words import capitalised, in_words

SUBTOTALS = {
    "distribution": ("customer", "demand", "delivery"),
    "load_balancing": (
        "load_balancing",
        "transportation",
        "transportation_dawn",
        "seasonal_credit",
        "curtailment_credit",
    ),
    "gas_supply": ("gas_supply", "gas_supply_buy_sell"),
}


def check_revenue(tariff: Tariff, ledger: Ledger) -> None:
    papers = tariff.papers
    if papers is None:
        return
    classes = rate_classes(tariff)
    results: dict[str, Estimate] = {}
    for rate, printed_lines in grouped(papers.revenue_lines, lambda line: line.rate).items():
        if rate not in classes:
            continue
        lines = [found for line in printed_lines if (found := reprice(classes[rate], line, papers))]
        totals = [stated for stated in papers.revenue_totals if stated.rate == rate]
        if result := _check_class(rate, lines, totals, ledger):
            results[rate] = result
    _check_credit_lines(papers, ledger)
    check_class_revenues(papers, results, ledger)


def _check_class(
    rate: str, lines: list[Repriced], totals: list[RevenueTotal], ledger: Ledger
) -> Estimate | None:
    # A rate with distribution charges alone has no line for its total.
    whole = next((t for t in totals[::-1] if t.covers != "adjusted" and _under(t, lines) == lines), None)
    recomputed = total(line.revenue for line in lines)
    adds_up = whole is not None and recomputed.allows(whole.revenue)
    for line in lines:
        _check_line(line, adds_up, ledger)
    for (covers, months, _), (stated, *_) in grouped(
        totals, lambda t: (t.covers, t.months, t.revenue)
    ).items():
        if covers != "adjusted":
            name = "total" if covers == "all" else f"{in_words(covers)} total"
            _check_total(
                f"{name} for {month_names(months)}" if months else name, stated, _under(stated, lines), ledger
            )
    if whole is None:
        message = f"The revenue calculation of Rate {rate} has no total that could be read."
        ledger.fault("warning", f"rate {rate}/total", message, source=lines[0].line.source if lines else None)
        return None
    ledger.tariff.reconciliation.append(
        Reconciliation(
            rate=rate,
            filed=whole.revenue,
            recomputed=rounded(recomputed.value, DECIMALS),
            tolerance=rounded_up(recomputed.tolerance(whole.revenue), DECIMALS),
            reconciled=adds_up and not _any_faulted(lines, ledger),
            source=whole.source,
        )
    )
    adjusted = next((stated for stated in totals if stated.covers == "adjusted"), None)
    return _adjusted(recomputed, whole, adjusted, ledger) if adds_up else None


def _under(stated: RevenueTotal, lines: list[Repriced]) -> list[Repriced]:
    in_season = [line for line in lines if stated.months in (None, line.line.months)]
    return [
        line
        for line in in_season
        if stated.covers == "all" or line.line.component in SUBTOTALS[stated.covers]
    ]


def _any_faulted(lines: list[Repriced], ledger: Ledger) -> bool:
    return ledger.any_faulted(figure for line in lines for figure in line.figures)


def _check_line(repriced: Repriced, class_adds_up: bool, ledger: Ledger) -> None:
    line, figures = repriced.line, repriced.figures
    if line.revenue is None or not repriced.working:
        return
    working = (
        f"{repriced.working} is {thousands(repriced.revenue.value)}, and {thousands(line.revenue)} is filed"
    )
    if repriced.agrees:
        ledger.agree(figures if line.revenue else [], f"{capitalised(working)}.", line.source)
        return
    # With the price printed again and the class total right, only this line of the papers can be wrong.
    is_misprint = (
        class_adds_up and all(f.confirmed_by for f in figures) and not _any_faulted([repriced], ledger)
    )
    name = ledger.name(figures[0]) if figures else row_title(line)
    message = f"The revenue from {name} does not reconcile: {working}."
    severity: Severity = "warning" if is_misprint else "error"
    revenue_fault(
        ledger,
        severity,
        row_key(line),
        message,
        repriced.revenue,
        line.revenue,
        line.source,
        figures,
        rate=line.rate,
    )


def _check_total(name: str, stated: RevenueTotal, lines: list[Repriced], ledger: Ledger) -> None:
    recomputed = total(line.revenue for line in lines)
    # A line whose own revenue was not read is tested only by its total.
    without_revenue = [line for line in lines if line.line.revenue is None and line.line.quantity]
    if recomputed.allows(stated.revenue):
        for line in without_revenue:
            detail = (
                f"{line.working} is {thousands(line.revenue.value)}. With it the {name} is "
                f"{thousands(recomputed.value)}, and {thousands(stated.revenue)} is filed."
            )
            ledger.confirm(line.figures, detail, stated.source)
        ledger.agree()
    elif all(line.agrees for line in lines) and not _any_faulted(lines, ledger):
        # If every line was compared and agreed, it is the papers that do not add up.
        untested = [figure for line in without_revenue for figure in line.figures]
        message = (
            f"The {name} of Rate {stated.rate}'s revenue does not reconcile: its lines come to "
            f"{thousands(recomputed.value)}, and {thousands(stated.revenue)} is filed."
        )
        subject = f"rate {stated.rate}/{name}"
        unread = ledger.tariff.papers.unread if ledger.tariff.papers else []
        is_whole = all(note.sheet != f"Rate {stated.rate}" for note in unread)
        severity: Severity = "error" if untested and is_whole else "warning"
        revenue_fault(ledger, severity, subject, message, recomputed, stated.revenue, stated.source, untested)


def _adjusted(
    recomputed: Estimate, whole: RevenueTotal, adjusted: RevenueTotal | None, ledger: Ledger
) -> Estimate:
    """The factor is printed to few places, so the class goes forward with the adjustment that was filed."""
    if adjusted is None:
        return recomputed
    if adjusted.factor is not None:
        expected = recomputed * printed(adjusted.factor)
        if expected.allows(adjusted.revenue):
            ledger.agree()
        else:
            message = (
                f"Rate {whole.rate}'s revenue times its adjustment factor of {adjusted.factor} is "
                f"{thousands(expected.value)}, but {thousands(adjusted.revenue)} is filed."
            )
            subject = f"rate {whole.rate}/adjusted"
            revenue_fault(ledger, "warning", subject, message, expected, adjusted.revenue, adjusted.source)
    return recomputed + printed(adjusted.revenue) - printed(whole.revenue)


def _check_credit_lines(papers: WorkingPapers, ledger: Ledger) -> None:
    lines = [line for line in papers.revenue_lines if line.component.endswith("_credit")]
    for calculation in papers.credits:
        for line in lines:
            if line.rate == calculation.rate and line.revenue not in (None, calculation.revenue):
                ledger.fault(
                    "warning",
                    row_key(line),
                    f"{row_title(line)} is {line.revenue} ($000) in the revenue calculation, "
                    f"but {calculation.revenue} in the calculation of seasonal credits.",
                    expected=Side(calculation.revenue, calculation.source),
                    found=Side(line.revenue, line.source),
                )
