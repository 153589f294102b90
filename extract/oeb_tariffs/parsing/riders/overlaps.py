"""A charge that is printed both in a schedule and in a rider is billed once."""

from collections.abc import Sequence

from oeb_tariffs.model import Figure, Reading, Rider, Schedule, zones_overlap
from oeb_tariffs.model.components import OTHER, RATE_RIDER
from oeb_tariffs.model.units import converted
from oeb_tariffs.parsing.patterns import wording

_INCLUDED = wording(r"(?:aggregated|included|embedded) (?:with)?in the [^.]{0,160}?Rider \W?(?-i:([A-Z]))\b")


def bill_once(schedules: Sequence[Schedule], riders: Sequence[Rider], schedules_text: str) -> None:
    """The rider's figure is the one kept, since the rider says when it applies."""
    included = set(_INCLUDED.findall(schedules_text))
    for rider in riders:
        for figure in rider.charges_of(OTHER) if rider.letter in included else ():
            figure.billed, figure.note = None, "the schedules say that their own charges include it"
        for schedule in schedules:
            own = [f for f in rider.charges if f.rate_class in (None, schedule.rate) and _is_billed(f)]
            own = [f for f in own if zones_overlap(f.rate_zone, schedule.rate_zone)]
            schedule.charges = [each for each in schedule.charges if not _is_in_rider(each, own, rider)]


def _is_billed(figure: Figure) -> bool:
    is_read = figure.value is not None and not figure.conditional and not figure.is_part
    return is_read and (figure.component != OTHER or bool(figure.billed))


def _is_in_rider(charge: Figure, figures: Sequence[Figure], rider: Rider) -> bool:
    """A known charge becomes a second printing, to be compared. An unfamiliar one is left in doubt."""
    for figure in figures:
        if charge.value is not None and charge.component == figure.component != OTHER:
            value = converted(charge.value, charge.unit, figure.unit)
            figure.readings.append(Reading(kind="repeat", value=value, source=charge.source))
            return True
        is_alike = (charge.value, charge.unit) == (figure.value, figure.unit) and charge.value
        if is_alike and charge.component in (OTHER, RATE_RIDER):
            charge.component, charge.billed, charge.note = (
                OTHER,
                None,
                f"it seems to be billed by {rider.name}",
            )
    return False
