"""The calculation of seasonal and curtailment credits."""

import re
from decimal import Decimal

from oeb_tariffs.model.papers import CreditCalculation, CreditRate, WorkingPapers
from oeb_tariffs.parsing.papers.rows import DIGITS, RATE, Amount, Row, season_in
from oeb_tariffs.parsing.papers.tables import Table
from oeb_tariffs.parsing.sources import source_of

_OPENING = re.compile(rf"credits applicable to rate ({RATE})\s+\$?\s*(\([\d,.]+\))", re.IGNORECASE)
_NOTICE = re.compile(r"(\d+)\s+hours", re.IGNORECASE)


def read_credits(tables: list[Table], papers: WorkingPapers) -> None:
    for table in tables:
        calculations: list[tuple[CreditCalculation, list[Row]]] = []
        under: list[Row] = []
        for row in table.rows:
            # A reference to another exhibit may follow the amount.
            opening = _OPENING.search(row.line.text)
            if opening is None:
                under.append(row)
                continue
            under = []
            if not re.fullmatch(DIGITS, opening[2][1:-1]):
                papers.unread.append(row.unread("calculation of credits", opening[1]))
            else:
                revenue = Amount(opening[2], opening.span(2))
                source = source_of(row.line, row.line.text[: opening.end(1)], revenue.span)
                calculations.append(
                    (CreditCalculation(rate=opening[1], revenue=revenue.value, source=source), under)
                )
        for calculation, rows in calculations:
            calculation.credits = _credit_rates(rows)
            papers.credits.append(calculation)


def _credit_rates(rows: list[Row]) -> list[CreditRate]:
    """The volumes come first and then the credits, each once or once for each period of notice."""
    volumes: dict[int | None, Decimal] = {}
    credits: list[CreditRate] = []
    hours: int | None = None
    in_volumes = False
    for row in rows:
        if notice := _NOTICE.search(row.line.text):
            hours = int(notice[1])
        else:
            in_volumes = row.label.lower().startswith("mean daily volume")
        if not row.amounts:
            continue
        amount = row.amounts[-1]
        if in_volumes:
            volumes[hours] = amount.value
        elif months := season_in(row.label):
            credits.append(
                CreditRate(
                    notice_hours=hours,
                    mean_daily_volume=volumes.get(hours),
                    months=months,
                    value=abs(amount.value),
                    source=row.source(amount),
                )
            )
    return credits
