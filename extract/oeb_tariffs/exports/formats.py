"""Choosing the format, and refusing what it has no use for."""

from datetime import date
from decimal import Decimal

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing import Account
from oeb_tariffs.billing.values import month_of
from oeb_tariffs.errors import TariffError
from oeb_tariffs.exports.csv_table import figures_csv
from oeb_tariffs.exports.eeco import eeco_csv
from oeb_tariffs.exports.feed_xml import feed_xml
from oeb_tariffs.exports.result import Export
from oeb_tariffs.exports.urdb import urdb_json
from oeb_tariffs.exports.year import flat_year
from oeb_tariffs.model import Tariff

FORMATS = ("csv", "xlsx", "urdb", "eeco", "xml")
ONE_RATE = ("urdb", "eeco")


@exactly
def export(
    tariff: Tariff,
    format: str = "csv",
    *,
    account: Account | None = None,
    month: date | str | None = None,
    riders: bool = True,
    energy_content: Decimal | str | None = None,
    excel: bool = False,
) -> Export:
    """A tariff as a file's content, with notes on what the format cannot express, and its doubts.

    `urdb` and `eeco` hold one `account`'s prices for twelve months from `month`, and `xml` the residential
    rates of that month. By default it is the month in which the tariff takes effect.
    """
    format = format.lower()
    if format not in FORMATS:
        raise TariffError(f"There is no format {format!r}. Use one of {', '.join(FORMATS)}.")
    _refuse_unused(format, "--rate", account is not None, ONE_RATE)
    _refuse_unused(format, "--no-riders", not riders, ONE_RATE)
    _refuse_unused(format, "--month", month is not None, (*ONE_RATE, "xml"))
    _refuse_unused(format, "--energy-content", energy_content is not None, ("urdb",))
    _refuse_unused(format, "--excel", excel, ("csv",))
    if format in ONE_RATE:
        year = flat_year(tariff, _required(account, tariff, format), _start(tariff, month), riders=riders)
        return urdb_json(year, energy_content) if format == "urdb" else eeco_csv(year)
    if format == "xml":
        return feed_xml(tariff, _start(tariff, month))
    if format == "csv":
        return figures_csv(tariff, excel=excel)
    # openpyxl takes longer to import than the other formats take to write.
    from oeb_tariffs.exports.workbook import workbook_xlsx

    return workbook_xlsx(tariff)


def _refuse_unused(format: str, option: str, given: bool, used_by: tuple[str, ...]) -> None:
    if given and format not in used_by:
        raise TariffError(f"{option} has no effect on {format}. It is for --format {' or '.join(used_by)}.")


def _required(account: Account | None, tariff: Tariff, format: str) -> Account:
    if account is None:
        rates = ", ".join(dict.fromkeys(schedule.rate for schedule in tariff.schedules))
        raise TariffError(
            f"A file for {format} holds one rate. Give --rate: {tariff.filing.docket} has {rates}."
        )
    return account


def _start(tariff: Tariff, month: date | str | None) -> date:
    if start := (tariff.filing.effective if month is None else month_of(month)):
        return start
    raise TariffError(f"The date on which {tariff.filing.docket} takes effect was not read. Give --month.")
