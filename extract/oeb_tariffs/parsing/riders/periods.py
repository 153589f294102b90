"""The period in which a rider applies."""

import re

from oeb_tariffs.model import Note, Rider
from oeb_tariffs.parsing.patterns import DATE, dates_in, parse_date, wording

_PERIOD = wording(rf"during the period (?:of |from )?(?P<start>{DATE})(?: (?:to|through|-) (?P<end>{DATE}))?")
_RANGE = rf"(?P<start>{DATE}) (?:to|through) (?P<end>{DATE})"


def read_period(rider: Rider, text: str, whole_filing: str, notes: list[Note]) -> None:
    """From the rider's own words. Where they are torn, from a sentence elsewhere in the filing."""
    match = _PERIOD.search(text)
    periods = {tuple(dates_in(each[0])) for each in wording(_RANGE).finditer(text)}
    if match and len(periods) > 1:
        message = f"It gives {len(periods)} periods, and which figures each is for was not read."
        notes.append(Note(message=message, sheet=rider.name, source=rider.source))
        return
    if match:
        rider.start = parse_date(match["start"])
        rider.end = parse_date(match["end"]) if match["end"] else None
    if rider.end is not None or rider.start is None or not rider.letter:
        return
    elsewhere = wording(rf"{_RANGE}[^.]{{0,30}}?Rider \W?(?-i:{re.escape(rider.letter)})\b")
    ends = {
        parse_date(m["end"])
        for m in elsewhere.finditer(whole_filing)
        if parse_date(m["start"]) == rider.start
    }
    if len(ends) == 1:
        (rider.end,) = ends
        rider.inferred.append("the end of the period, from the filing's text: on the rider it is illegible")
