"""A row whose label is unknown. With a clear unit it is billed: to leave it out is the worse guess."""

import re
from dataclasses import replace

from oeb_tariffs.model import Basis, Figure, units
from oeb_tariffs.model.components import RATE_RIDER
from oeb_tariffs.parsing.patterns import MONTH, MONTHS, parse_months, wording
from oeb_tariffs.parsing.tables.placed import Placed, also

MAX_NAME_WORDS = 10
MAX_LABEL_WORDS = 24


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b", re.IGNORECASE)


VOLUNTARY = _words(
    r"(?<!non-)voluntar\w+|optional|opt(?:s|ed)?[ -]in|elects?|enrol\w*|participants?"
    r"|participating customers?|subscri\w+"
)
_OCCASIONAL = _words(
    r"overrun|deficiency|shortfall|penalty|late payment|(?:re|dis)connect\w*|imbalance"
    r"|(?:on|at (?:the )?customer's) request"
    r"|minimum (?:annual|bill)|nomination"
)
FOR_ALL = _words(r"not|all|every|mandatory|recovery|unless|except")
_OTHER_MEASURE = _words(r"per(?!\s+month)|each|daily|weekly|quarterly|hourly")
_CREDIT = _words(r"credits?(?!\s+card)|refunds?|rebates?|discounts?")
_EITHER_SIGN = re.compile(
    r"(?:/|\bor)\s*\(?\s*(?:credit|refund|rebate)|(?:credit|refund)\)?\s*(?:/|or\b)", re.I
)
_IN_MONTHS = wording(rf"\((?:for |in |from )?({MONTHS})(?: only| inclusive)?\)")
_ON_DEMAND = _words("demand")
_MONTHLY = _words("month|monthly")
_YEARLY = _words("annual|annum|yearly|year")
# A sentence, a sum of other rows, a charge made once, or a block whose bounds were not understood.
_NOT_A_CHARGE = _words(
    r"is|are|shall|will|may|be|applies|pays?|includes?d?"
    r"|(?:sub-?)?total|one[ -]time|[\d,]+\s*m³"
)
_RIDER = re.compile(r"\b(?:rate\s+rider(?:\s+for)?|rider\s+for)\b", re.IGNORECASE)
# The words of an account's name, other than those with capitals. Any more may say who pays, or when.
_OF_AN_ACCOUNT = _words(
    r"(?-i:[A-Z][\w&/-]*)|for|of|in|and|the|rate|rider|recovery|refund|credit|disposition|clearance|accounts?"
    r"|variances?|deferral|balances?|revenues?|costs?|adjustment|per|m³|month|contract|demand|(?:19|20)\d\d"
)
_LIMITS_A_RIDER = _words(
    rf"{MONTH}|winter|summer|firm|interruptible|new|only|non|except|suspended|waived|residential|commercial"
    r"|customers|sales|if|rate\s+[A-Z]?\d+"
)


def names_a_rate_rider(label: str) -> bool:
    """The trade's own name for a temporary charge, with nothing to say that only some pay it."""
    doubtful = (_LIMITS_A_RIDER, _NOT_A_CHARGE, VOLUNTARY, _OCCASIONAL)
    is_name = _RIDER.search(label) and not re.search(r"\w", _OF_AN_ACCOUNT.sub("", label))
    return bool(is_name) and not any(pattern.search(label) for pattern in doubtful)


def says_credit(text: str) -> bool:
    """'Recovery/(Refund)' only explains the parentheses."""
    return bool(_CREDIT.search(text)) and not _EITHER_SIGN.search(text)


def short_name(label: str) -> str | None:
    return " ".join(label.split()[-MAX_NAME_WORDS:]).strip(" :-") or None


def with_yearly_unit(placed: Placed) -> Placed:
    is_yearly = (
        placed.unit == units.DOLLARS and _YEARLY.search(placed.label) and not _MONTHLY.search(placed.label)
    )
    return replace(placed, unit=units.PER_YEAR) if is_yearly and not placed.meaning.component else placed


def guess_at(figure: Figure, placed: Placed) -> None:
    """Give an `other` figure what its unit and its words say of it."""
    label = placed.label
    figure.name = short_name(placed.meaning.name or label)
    figure.basis = _basis(figure.unit, placed)
    if months := _IN_MONTHS.search(label):
        figure.months = parse_months(months[1])
    if figure.basis == "month":
        figure.unit = units.PER_MONTH
    if figure.value and figure.value > 0 and (placed.meaning.credit or says_credit(label)):
        figure.credit = True
    is_row = not placed.astray and 0 < len(label.split()) <= MAX_LABEL_WORDS
    is_row = is_row and not _NOT_A_CHARGE.search(placed.meaning.name or label)
    if not is_row or figure.basis == "none" or figure.value is None:
        return
    if names_a_rate_rider(label) and not placed.meaning.rate_class:
        figure.component, figure.name = RATE_RIDER, short_name(_RIDER.sub("", label))
        if figure.credit:
            figure.inferred = also(figure.inferred, "its sign, from its name")
    elif _is_for_some(label):
        figure.billed = figure.conditional = True
    elif not _is_for_some(placed.context):
        figure.billed = True


def _is_for_some(words: str) -> bool:
    return bool(VOLUNTARY.search(words) or _OCCASIONAL.search(words)) and not FOR_ALL.search(words)


def _basis(unit: str, placed: Placed) -> Basis:
    words = f"{placed.context} {placed.label}"
    is_monthly = unit == units.DOLLARS and _MONTHLY.search(words) and not _OTHER_MEASURE.search(placed.label)
    if unit == units.PER_MONTH or is_monthly:
        return "month"
    on_demand = placed.meaning.on_demand or _ON_DEMAND.search(placed.label)
    if unit == units.CENTS_PER_M3_DAY or (unit in units.PER_VOLUME and on_demand):
        return "contract_demand"
    return "volume" if unit in units.PER_VOLUME else "none"
