"""Telling what a tariff has dropped from what it merely does not print."""

from dataclasses import dataclass

from oeb_tariffs.diff.sheets import has_zone
from oeb_tariffs.model import Figure, Rider, Sheet, Tariff, zones_overlap


@dataclass(frozen=True)
class Coverage:
    """`abridged` means that even the sheets it has are incomplete, as in a feed or a summary of rates.

    `against_feed` means that the other side has terms and parts of its own, which no filing prints.
    """

    tariff: Tariff
    abridged: bool = False
    against_feed: bool = False

    def omits_sheet(self, sheet: Sheet, zone: str | None) -> bool:
        filing = self.tariff.filing
        # These stand outside the handbook, so a whole handbook may lack those that were ordered.
        if isinstance(sheet, Rider) and sheet.kind == "one_time_adjustment":
            return True
        return (
            self.abridged or filing.partial or sheet.name in filing.missing or not has_zone(self.tariff, zone)
        )

    def omits_figure(self, figure: Figure, zone: str | None, *, term: bool) -> bool:
        """A rider's row is in doubt too where an excerpt lacks the schedule of that rate."""
        if self.abridged or (self.against_feed and (term or figure.is_part)):
            return True
        if not (self.tariff.filing.partial and figure.rate_class):
            return False
        schedules = self.tariff.schedules
        return not any(s.rate == figure.rate_class and zones_overlap(s.rate_zone, zone) for s in schedules)
