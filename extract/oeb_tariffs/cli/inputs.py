"""The tariffs, month and year of volumes that a command's arguments name."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from oeb_tariffs.cli.common import CHECK_FAILED, say
from oeb_tariffs.errors import BillingError

if TYPE_CHECKING:
    from oeb_tariffs.billing.lookup import Lookup
    from oeb_tariffs.model import Tariff


def open_reference(reference: str, folder: Path | None) -> "Tariff":
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.references import open_tariff

    return open_tariff(reference, Library(folder))


def open_tariffs(reference: str | None, folder: Path | None, nearest: bool) -> "Tariff | Lookup":
    """The named tariff, or else the library's for each date."""
    from oeb_tariffs.library import Library

    if reference is not None:
        return open_reference(reference, folder)
    library = Library(folder)
    reported: set[str] = set()

    @cache
    def in_force(day: date, rate: str | None, rate_zone: str | None) -> tuple["Tariff", Sequence[str]]:
        found = library.in_force(day, rate=rate, rate_zone=rate_zone, nearest=nearest)
        for problem in set(library.problems) - reported:
            say(f"Warning: {problem}")
            reported.add(problem)
        return found.tariff, found.notes

    return lambda day, account: in_force(day, account.rate or None, account.rate_zone)


def month_or_default(month: str | None, tariffs: "Tariff | Lookup") -> date:
    from oeb_tariffs.billing.values import month_of

    if month is not None:
        return month_of(month)
    if callable(tariffs):
        return month_of(date.today())
    if tariffs.filing.effective is None:
        raise BillingError(f"{tariffs.filing.docket} has no effective date to bill from: give --month.")
    return month_of(tariffs.filing.effective)


def year_volumes(
    volumes: str | None, annual: str | None, rate_zone: str | None, start: date
) -> Sequence[Decimal | str]:
    from oeb_tariffs.billing import typical_volumes

    if (volumes is None) == (annual is None):
        raise BillingError("Give the year's usage as one of --volumes and --annual-volume.")
    if volumes is not None:
        return volumes.replace(",", " ").split()
    return typical_volumes(annual, rate_zone=rate_zone, first_month=start.month)


def exit_if_failed(failed: bool, result: str = "these amounts") -> None:
    if failed:
        say(f"Warning: the tariff failed its checks, so {result} cannot be trusted.")
        raise typer.Exit(CHECK_FAILED)
