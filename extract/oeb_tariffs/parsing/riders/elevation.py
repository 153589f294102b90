"""The rider of atmospheric pressure factors by elevation zone."""

import re
from decimal import Decimal

from oeb_tariffs.model import Figure, units
from oeb_tariffs.parsing.passage import Passage

_ROW = re.compile(r"(?<!\S)(?:Zone ?)?(?P<zone>\d{1,3})\s{1,200}(?P<factor>\d{1,2}\.\d{2,8})(?!\S)")


def read_elevation_factors(passage: Passage) -> list[Figure]:
    """Another rate zone's table numbers its zones from 1 again. Its factors stay unclaimed."""
    figures: list[Figure] = []
    for match in _ROW.finditer(passage.text):
        if figures and match["zone"] == "1":
            break
        passage.claim(*match.span())
        figures.append(
            Figure(
                component="elevation_factor",
                value=Decimal(match["factor"]),
                unit=units.FACTOR,
                elevation_zone=int(match["zone"]),
                source=passage.source(match, "factor", label=f"Zone {match['zone']}"),
            )
        )
    # Printed in columns side by side, the zones do not come in order.
    return sorted(figures, key=lambda figure: figure.elevation_zone or 0)
