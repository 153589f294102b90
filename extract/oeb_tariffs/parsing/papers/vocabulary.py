"""The titles and labels of the working papers. A new one is a row here; the first match wins."""

import re
from collections.abc import Sequence

Vocabulary = Sequence[tuple[str, str]]

TITLES: Vocabulary = (
    (r"summary of (proposed |final )?rate changes?\b", "rate_changes"),
    (r"detailed revenue calculations?\b", "revenue"),
    (r"revenue (requirement|comparison) ?- ?(current|proposed) methodology", "class_revenue"),
    (r"calculation of seasonal credits?\b", "credits"),
    (r"annual bill comparisons?\b", "bills"),
    (r"rate rider summary", "adjustment"),
    (r"summary (of|for) commodity rider", "commodity_part"),
    (r"summary (of|for) transportation rider", "transportation_part"),
    (r"summary (of|for) load balancing rider", "load_balancing_part"),
)

# Tables that repeat no rate of the handbook's but that follow, and so end, one that does.
OTHER_TITLES = r"unit rates for component|fiscal year revenue|proposed volumes|measure of|applicability\b"

_LIMIT = r"((minimum|maximum) )?"
CHARGES: Vocabulary = (
    (r"(monthly )?customer ch", "customer"),
    (r"space demand|demand charge.*\batv\b", "storage_space"),
    (r"deliverability|demand charge.*daily w", "storage_deliverability"),
    (r"injection (&|and) withdrawal", "storage_commodity"),
    (r"demand charge|delivery charge.*contract d", "demand"),
    (rf"{_LIMIT}delivery charge", "delivery"),
    (r"(gas supply )?load balancing", "load_balancing"),
    (r"(gas supply )?transportation.*dawn", "transportation_dawn"),
    (r"(gas supply )?transportation", "transportation"),
    (r"gas supply commodity\W+buy", "gas_supply_buy_sell"),
    (r"gas supply commodity|backstop", "gas_supply"),
    (r"commodity charge", "commodity"),
    (r"seasonal credit", "seasonal_credit"),
    (r"curtailment credit", "curtailment_credit"),
)

TOTALS: Vocabulary = (
    (r"total distribution", "distribution"),
    (r"total gas supply load", "load_balancing"),
    (r"total gas supply (charge|commodity)", "gas_supply"),
    (r"sub-? ?total", "season"),
    (r"total rate", "all"),
    (r"adj(\.|ustment) factor", "factor"),
    (r"adjusted revenue", "adjusted"),
    (r"revenue inc", "increase"),
)

HEADINGS: Vocabulary = (
    (r"(storage service\W+)?firm( service)?$", "firm"),
    (r"(storage service\W+)?interruptible( service)?$", "interruptible"),
    (r"(storage service\W+)?(off.peak|short cycle)$", "short_cycle"),
    (r"transmission (&|and) compression$", "transmission"),
    (r"(pool )?storage$", "storage"),
)

BILL_LINES: Vocabulary = (
    (r"volume\b", "volume"),
    (r"customer ch", "customer"),
    (r"distribution ch", "distribution"),
    (r"load balancing", "load_balancing"),
    (r"sales comm", "gas_supply"),
    (r"total sales", "total"),
)

BILL_CUSTOMERS: Vocabulary = ((r".*residential", "residential"), (r".*commercial", "non_residential"))


def meaning(label: str, vocabulary: Vocabulary) -> str | None:
    """What a label means, going by how it begins."""
    return next((name for pattern, name in vocabulary if re.match(pattern, label, re.IGNORECASE)), None)
