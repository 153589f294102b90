"""The rider of atmospheric pressure factors by elevation zone."""

import re
from decimal import Decimal

from oeb_tariffs.model import Figure, units
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage

_ROW = re.compile(r"(?<!\S)(?:Zone ?)?(?P<zone>\d{1,3})\s{1,200}(?P<factor>\d{1,2}\.\d{2,8})(?!\S)")


def read_elevation_factors(passage: Passage, layout: Layout) -> list[Figure]:
    """The first table's factors, under the rate zone that heads it, if one does."""
    rows = _first_table(passage)
    heading = passage.text[: rows[0].start()] if rows else ""
    named = layout.zones_named_in(heading)
    figures: list[Figure] = []
    for match in rows:
        passage.claim(*match.span())
        figures.append(
            Figure(
                component="elevation_factor",
                value=Decimal(match["factor"]),
                unit=units.FACTOR,
                rate_zone=named[0] if len(named) == 1 else None,
                elevation_zone=int(match["zone"]),
                source=passage.source(match, "factor", label=f"Zone {match['zone']}"),
            )
        )
    # Printed in columns side by side, the zones do not come in order.
    return sorted(figures, key=lambda figure: figure.elevation_zone or 0)


def _first_table(passage: Passage) -> list[re.Match[str]]:
    """Another rate zone's table numbers its zones from 1 again. Tables abreast cannot be told apart."""
    rows = list(_ROW.finditer(passage.text))
    again = next((index for index, row in enumerate(rows) if index and row["zone"] == "1"), None)
    abreast = again and passage.index_at(rows[again].start()) == passage.index_at(rows[0].start())
    return [] if abreast else rows[:again]
