"""EPCOR's rate orders: a title on one line, riders inside each schedule, contract prices in sentences."""

import re

from oeb_tariffs.model.units import CENTS_PER_M3, M3, PER_MONTH
from oeb_tariffs.parsing.layouts.description import Layout, Zone
from oeb_tariffs.parsing.patterns import wording
from oeb_tariffs.parsing.sentences import CENTS, VALUE, Bound, sentence
from oeb_tariffs.parsing.tables.labels import charge, portion

_CUSTOMER_CHARGE = rf"Monthly (?:Customer|Fixed) Charge of (?P<sign>\$) {VALUE} for"
# The order leaves 'cents' out of one bound.
_BOUND = rf"{VALUE} (?P<unit>(?:¢|cents)? (?:/|per) m³)"
_RANGE = "Delivery Charge for all interruptible volumes to be negotiated[^:]{0,160}?"
_SHORTFALL = "rate applicable to the shortfall[^.]{0,60}? shall be"

_LIMITS: dict[Bound, str] = {"maximum": "not to exceed", "minimum": "not to be less than"}
_NEGOTIATED = [
    sentence(
        f"{prefix} {_RANGE} {words} {_BOUND}", "delivery", CENTS_PER_M3, name, options=options, bound=bound
    )
    for bound, words in _LIMITS.items()
    for prefix, name, options in (
        ("Monthly", None, ()),
        ("Monthly Interruptible", None, ["interruptible"]),
        ("Monthly Interruptible", "interruptible", ["combined"]),
    )
]

LAYOUT = Layout(
    name="epcor",
    recognised_by=wording("EPCOR|ENGLP"),
    utilities={"EPCOR Natural Gas Limited Partnership": wording("EPCOR Natural Gas")},
    zones=(
        Zone("epcor_aylmer", wording("Aylmer")),
        Zone("epcor_south_bruce", wording("South(?:ern)? Bruce")),
    ),
    page_cue=wording("EPCOR|Rate Rider"),
    order_title=re.compile(r"DECISION\s*AND\s*(?:INTERIM\s*)?(?:RATE\s*)?ORDER"),
    labels=[
        charge("gas supply charge and [a-z]{1,40} rate rider", "gas_supply"),
        portion("transportation from (?P<option>[a-z]{3,15})"),
        charge("authorized overrun charge", "authorized_overrun"),
        charge("unauthorized overrun charge", "unauthorized_overrun"),
    ],
    fees=[
        sentence(
            f"{_CUSTOMER_CHARGE} firm or interruptible",
            "customer",
            PER_MONTH,
            options=["firm", "interruptible", "commissioning"],
        ),
        sentence(f"{_CUSTOMER_CHARGE} combined", "customer", PER_MONTH, options=["combined"]),
        sentence(
            f"Demand Charge of {CENTS} for each m³ of daily contracted firm demand",
            "demand",
            CENTS_PER_M3,
            options=["firm", "combined"],
        ),
        sentence(f"Charge for all firm volumes of {CENTS}", "delivery", CENTS_PER_M3, options=["firm"]),
        sentence(
            f"Charge for all firm volumes of {CENTS}", "delivery", CENTS_PER_M3, "firm", options=["combined"]
        ),
        *_NEGOTIATED,
        sentence(f"during the transition of {CENTS}", "delivery", CENTS_PER_M3, options=["commissioning"]),
        sentence(f"{_SHORTFALL} {CENTS}(?! for firm)", "minimum_bill", CENTS_PER_M3),
        sentence(f"{_SHORTFALL} {CENTS} for firm gas", "minimum_bill", CENTS_PER_M3, options=["firm"]),
        sentence(
            f"for firm gas and {CENTS} for interruptible",
            "minimum_bill",
            CENTS_PER_M3,
            options=["interruptible"],
        ),
    ],
    terms=[
        sentence(f"energy content of {VALUE} MJ", "energy_content", "MJ/m3"),
        sentence(f"a minimum volume of gas of {VALUE} m³", "minimum_bill_volume", M3),
    ],
    rate_change={"bill_date": wording("bills rendered on or after")},
)
