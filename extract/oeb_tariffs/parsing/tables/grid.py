"""The column of each amount in a row, under the heading that is in force."""

from collections.abc import Sequence

from oeb_tariffs.parsing.amounts import Amount
from oeb_tariffs.parsing.tables.columns import Heading, columns_by_cell, columns_under
from oeb_tariffs.parsing.tables.meaning import Meaning

# Charges that a table prints once, across its season or zone columns.
_ACROSS_COLUMNS = {"customer", "federal_carbon", "facility_carbon"}
_ACROSS_ZONES = {"delivery", "demand", "transportation_account", "minimum_bill"}
# Charges that no season goes without, under whichever column they are set.
_ALL_YEAR = {"gas_supply", "transportation"}
# The column of a price that is only guessed to hold for them all.
SPANNING = Meaning()


class Grid:
    def __init__(self, heading: Heading | None = None) -> None:
        self.heading = heading
        self._full_row: list[Amount] = []

    @property
    def width(self) -> int:
        return len(self.heading.columns) if self.heading else 1

    def columns_for(self, meaning: Meaning, amounts: Sequence[Amount]) -> Sequence[Meaning | None]:
        columns = self.heading.columns if self.heading else (Meaning(),)
        if len(amounts) == len(columns):
            self._full_row = list(amounts)
            return columns
        across = _ACROSS_COLUMNS | (_ACROSS_ZONES if columns[0].rate_zone else set())
        if len(amounts) == 1 and (meaning.component in across or amounts[0].refers_to):
            return [Meaning()]
        if len(amounts) == 1 and columns[0].months and meaning.component in _ALL_YEAR and not meaning.block:
            return [SPANNING]
        if 0 < len(amounts) < len(columns):
            places = columns_under(amounts, self._full_row) or columns_by_cell(amounts, self._full_row)
            if not self._full_row and self.heading:
                places = self.heading.columns_over(amounts)
            if places:
                return [columns[place] for place in places]
            may_span = columns[0].months or (columns[0].rate_zone and not meaning.component)
            if len(amounts) == 1 and may_span and not meaning.block:
                return [SPANNING]
        return [None] * len(amounts)
