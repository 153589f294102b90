"""Comparing against the previous rates that a filing prints beside its own."""

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.checks.previous import previous_tariff
from oeb_tariffs.diff.comparison import compare_tariffs, sheet_changes
from oeb_tariffs.diff.coverage import Coverage
from oeb_tariffs.diff.profiles import Profile
from oeb_tariffs.diff.result import Diff
from oeb_tariffs.diff.selection import Selection
from oeb_tariffs.errors import TariffError
from oeb_tariffs.model import Tariff
from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation.names import label_of, number


@exactly
def diff_previous(
    tariff: Tariff, *, rate_zone: str | None = None, rate: str | None = None, profile: Profile | None = None
) -> Diff:
    """As `diff`, with the previous rates in the tariff's own working papers as the old side."""
    previous = previous_tariff(tariff)
    if previous is None:
        raise TariffError(
            f"{tariff.filing.docket} does not print the previous rates. Name the earlier filing instead: "
            "`oeb-tariffs diff OLD NEW`."
        )
    selection = Selection.of([tariff], rate_zone, rate)
    result = compare_tariffs(
        Coverage(previous, abridged=True), Coverage(tariff), selection, profile or Profile()
    )
    result.old_is_quoted = True
    return result


def disagreements(tariff: Tariff, earlier: Tariff) -> list[str]:
    """Where the previous rates that `tariff` prints differ from `earlier`, the docket that they quote."""
    previous = previous_tariff(tariff)
    if previous is None:
        return []
    found = []
    sides = Coverage(earlier, abridged=True), Coverage(previous, abridged=True)
    for sheet in sheet_changes(*sides, Selection(None, None)):
        found += [f"{sheet.sheet.name}: {change.message}" for change in sheet.structure]
        found += [
            f"{sheet.sheet.name}, {label_of(row.scope)}: {tariff.filing.docket} prints the previous rate as "
            f"{number(row.values.new)} {unit_symbol(row.scope.unit)}, but {earlier.filing.docket} has "
            f"{number(row.values.old)}"
            for row in sheet.differences
            if row.values.change
        ]
    return found
