"""The gas cost adjustment rider against the papers' summaries of it."""

from oeb_tariffs.checks.grouping import grouped
from oeb_tariffs.checks.ledger import Ledger, Side
from oeb_tariffs.checks.scopes import of_row
from oeb_tariffs.model import Figure, Rider, Scope, Tariff
from oeb_tariffs.model.papers import RiderSummary
from oeb_tariffs.words import in_words


def check_rider_summaries(tariff: Tariff, ledger: Ledger) -> None:
    rows = tariff.papers.rider_summaries if tariff.papers else []
    rider = tariff.rider("gas_cost_adjustment")
    if rider is None or not rider.charges:
        if row := next((row for row in rows if row.value), None):
            message = "The working papers have a gas cost adjustment, but no figure of its rider was read."
            rates = dict.fromkeys(each.rate for each in rows if each.value)
            payers = [Scope(rate_class=rate) for rate in rates]
            ledger.fault("error", "rider", message, source=row.source, bears_on=payers)
        return
    for rate, summaries in grouped(rows, lambda row: row.rate).items():
        _check_rate(rider, rate, summaries, ledger)


def _check_rate(rider: Rider, rate: str, summaries: list[RiderSummary], ledger: Ledger) -> None:
    differing: list[tuple[Figure, RiderSummary]] = []
    for row in summaries:
        figures = [
            figure
            for figure in rider.charges_of(row.component)
            if figure.rate_class == rate and row.service in (None, figure.service)
        ]
        if not figures and row.service and row.value:
            _report_lost(rider, row, ledger)
        for figure in figures:
            if figure.value == row.value:
                ledger.agree([figure], f"The rider summary has {row.value}.", row.source)
            elif figure.value is not None:
                differing.append((figure, row))
    for is_upheld, pairs in grouped(differing, lambda pair: _is_upheld(pair[0], ledger)).items():
        figure, row = pairs[0]
        also = f" It differs for {len(pairs) - 1} more of the rate's figures." if len(pairs) > 1 else ""
        upheld = " The rider's own parts add up." if is_upheld else ""
        ledger.fault(
            "warning" if is_upheld else "error",
            figure.id,
            f"{ledger.name(figure)} is {figure.value}, but the rider summary has {row.value}.{also}{upheld}",
            [figure for figure, _ in pairs],
            expected=Side(row.value, row.source),
            found=Side(figure.value, figure.source),
        )


def _is_upheld(figure: Figure, ledger: Ledger) -> bool:
    """An exact sum bears a figure out, and then it is the summary that is at fault."""
    return bool(figure.confirmed_by) and figure.id not in ledger.approximate | ledger.faulted


def _report_lost(rider: Rider, row: RiderSummary, ledger: Ledger) -> None:
    ledger.fault(
        "error",
        f"{rider.name}/rate {row.rate}/{row.service}",
        f"The rider summary has {row.value} for Rate {row.rate}, {in_words(row.service or '')} service, "
        f"but {rider.name} as read has no such figure.",
        expected=Side(row.value, row.source),
        found=Side("none", rider.source),
        bears_on=of_row(rider, None, row.rate, row.service),
    )
