"""The volumes and contract demands that a schedule's applicability sets."""

import re
from collections.abc import Iterator

from oeb_tariffs.model import Figure, units
from oeb_tariffs.parsing.amounts import NUMBER, parse_number
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import wording

CONTEXT = 200

_QUANTITY = wording(
    rf"(?<![\d.,])(?P<value>\d{{1,3}}(?:\s\d{{3}}){{1,3}}|{NUMBER}) (?:m³|cubic metres)"
    r"(?P<after> (?:or more|per year|per annum|annually|a year))?"
)
_SUBJECT = wording(r"(?P<daily>daily|Contract Demand)|annual")
# A clause on what the utility may also agree to sets no threshold for the rate.
_ASIDE = wording("may agree")
# The first that ends the words before a quantity says which way it limits.
_LIMITS = (
    ("max", wording(r"(?:not more than|no more than|not exceed|or less than|between \S+ m³ and) $")),
    ("min", wording(r"(?:not? (?:be )?less than|minimum annual volume of|at least|between) $")),
    ("above", wording(r"(?:greater than|exceeds?|more than) $")),
)
_COMPONENTS = {
    ("min", True): "min_contract_demand",
    ("max", True): "max_contract_demand",
    ("above", True): "min_contract_demand",
    ("min", False): "min_annual_volume",
    ("max", False): "max_annual_volume",
    ("above", False): "annual_volume_above",
}


def read_thresholds(applicability: Passage) -> Iterator[Figure]:
    seen = set()
    for match in _QUANTITY.finditer(applicability.text):
        before = applicability.text[max(match.start() - CONTEXT, 0) : match.start()]
        sentence = re.split(r"\.\s", applicability.text[: match.start()])[-1]
        after = (match["after"] or "").lower()
        limit = (
            "min" if "more" in after else next((way for way, words in _LIMITS if words.search(before)), None)
        )
        is_yearly = bool(after) and "more" not in after
        subjects = list(_SUBJECT.finditer(before))
        if limit is None or _ASIDE.search(sentence) or not (subjects or is_yearly):
            continue
        component = _COMPONENTS[limit, not is_yearly and bool(subjects[-1]["daily"])]
        if component not in seen:
            seen.add(component)
            label = " ".join([*before.split()[-4:], match[0]])
            source = applicability.source(match, "value", label)
            yield Figure(
                component=component, value=parse_number(match["value"]), unit=units.M3, source=source
            )
