"""Telling what a tariff has dropped from what it merely does not print."""

from dataclasses import dataclass

from oeb_tariffs.diff.sheets import has_zone, zones_overlap
from oeb_tariffs.model import Figure, Sheet, Tariff


@dataclass(frozen=True)
class Coverage:
    """`abridged` means that even the sheets it has are incomplete, as in a feed or a summary of rates."""

    tariff: Tariff
    abridged: bool

    def omits_sheet(self, sheet: Sheet, zone: str | None) -> bool:
        filing = self.tariff.filing
        return (
            self.abridged or filing.partial or sheet.name in filing.missing or not has_zone(self.tariff, zone)
        )

    def omits_figure(self, figure: Figure, zone: str | None) -> bool:
        """A rider's row is in doubt too where an excerpt lacks the schedule of that rate."""
        if self.abridged:
            return True
        if not (self.tariff.filing.partial and figure.rate_class):
            return False
        schedules = self.tariff.schedules
        return not any(s.rate == figure.rate_class and zones_overlap(s.rate_zone, zone) for s in schedules)
