"""Opening a tariff file, which may have been edited by hand or stored by an earlier release."""

from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.library.feeds import complete_feed
from oeb_tariffs.model import Tariff
from oeb_tariffs.model.checksum import checksum_of
from oeb_tariffs.model.storage import read_tariff


@exactly
def read_checked(path: Path) -> Tariff:
    """A tariff whose status is true of its figures: one that was edited is marked so, and checked again."""
    tariff = read_tariff(path)
    if tariff.status == "failed":
        return tariff
    is_edited = tariff.checksum not in (None, checksum_of(tariff))
    if is_edited:
        tariff.filing.edited = True
    was_incomplete = tariff.filing.kind == "feed" and complete_feed(tariff)
    if is_edited or was_incomplete:
        from oeb_tariffs.checks import run_checks

        run_checks(tariff)
    return tariff
