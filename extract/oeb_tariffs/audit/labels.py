"""What the labels on bills, and the headers of spreadsheets that copy them, stand for."""

import re

from oeb_tariffs.usage.headers import heading
from oeb_tariffs.usage.units import folded, plain_words, units_in

OTHER, SUBTOTAL, TAX, TOTAL, AMOUNT_DUE = "other", "subtotal", "tax", "total", "amount_due"
SUMS = (SUBTOTAL, TAX, TOTAL, AMOUNT_DUE)
ADJUSTMENT, GAS_SUPPLY = "gas_cost_adjustment", "gas_supply"
# The gas again, under the name of whoever sold it.
PROVIDER = "provider_supply"
_TAXES = "(hst|gst|tvh|tps|taxe?s?)"
BARE_ADJUSTMENT = "adj(ustments?)?"
OF_ACCOUNT = r"\bbalance\b|(?<!late )payment|\bpaid\b|budget|install?ment"
# Prices, quantities and the state of the account are not charges.
_NO_CHARGE = re.compile(
    r"\bper\b|\b(price|rate|cents|factor|date|days|number|no|id|read|reading|percent|type|code)$"
    rf"|^(unit|average|avg) |previous|{OF_ACCOUNT}"
    r"|\b(usage|consumption|volume|quantity)$"
)
# The first that matches holds.
_KINDS = {
    SUBTOTAL: rf"s(ub|ous) ?total|(before|excl\w*|ex|pre|net of|without) ?{_TAXES}\b|^net( amount| total)?$",
    AMOUNT_DUE: r"\b(due|owing|payable)\b",
    TOTAL: (
        r"^((grand |bill |invoice )?total( gas| natural gas| current| new| monthly)?"
        r"( charges?| cost| bill| billed| invoice| amount)*( for natural gas)?"
        r"|(bill |billed |invoice |gas |current |new )?(amount|cost|charges)( billed)?"
        r"|bill|charges for natural gas)"
        rf"( (incl\w*|with|after) {_TAXES})?$"
    ),
    PROVIDER: r"provider supply|marketer",
    "facility_carbon": r"facility carbon",
    "federal_carbon": r"carbon|^fcc$|federal fuel",
    TAX: rf"\b{_TAXES}\b",
    ADJUSTMENT: (
        r"\b(cost|price|gas|supply|commodity|transportation|delivery|storage) adj|\bgca\b|\brider c\b"
        rf"|^{BARE_ADJUSTMENT}$|^ajustement"
    ),
    OTHER: r"rider|adjustment|admin|overrun|surcharge|credit|rebate|refund|other|late|reversal|deficiency",
    "customer": r"\bcust|(monthly|fixed|basic|base)( monthly| service)?( charge| fee|$)|^service charge",
    "demand": r"demand",
    "load_balancing": r"load bal",
    "transportation": r"\btransp",
    "storage": r"storage",
    "delivery": r"delivery|distribution|livraison",
    GAS_SUPPLY: r"supply|commodity|^(natural )?gas (charges?|used|cost)$|cost of gas|fourniture",
}
KINDS = tuple(kind for kind in _KINDS if kind != PROVIDER)
_MONEY = re.compile(r"charge|\bfees?\b|penalty|interest|deposit")


def is_no_charge(label: str) -> bool:
    if re.search(r"[¢#]|\bcents\b|/ ?(m3|gj|ccf|therm|day)", folded(label)):
        return True
    return bool(_NO_CHARGE.search(_words(label)) or units_in(plain_words(heading(label).unit or "")))


def _words(label: str) -> str:
    return re.sub(r"\b(cad|dollars?|\d+)\b", "", heading(label).words or "").strip()


def kind_of(label: str) -> str | None:
    """None for what is not known to be an amount of money on the bill."""
    words, text = _words(label), folded(label)
    if not words or is_no_charge(label):
        return None
    if re.search(rf"\(.*(before|excl|pre).*{_TAXES}", text) and re.search(_KINDS[TOTAL], words):
        return SUBTOTAL
    found = next((kind for kind, pattern in _KINDS.items() if re.search(pattern, words)), None)
    return found or (OTHER if "$" in text or _MONEY.search(words) else None)
