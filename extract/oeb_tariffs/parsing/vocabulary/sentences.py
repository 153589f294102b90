"""Figures that the schedules state inside sentences."""

import re
from typing import NamedTuple

from oeb_tariffs.model import units
from oeb_tariffs.parsing.amounts import NUMBER
from oeb_tariffs.parsing.patterns import MONTHS, wording

NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


class Sentence(NamedTuple):
    """The group `value` is the figure. `months` may say when it applies, and any group may fill its name."""

    pattern: re.Pattern[str]
    component: str
    unit: str
    name: str | None = None
    # For a charge that the sentence sets without a figure: `value` then marks its words.
    note: str | None = None


def _sentence(
    pattern: str, component: str, unit: str, name: str | None = None, note: str | None = None
) -> Sentence:
    return Sentence(wording(pattern), component, unit, name, note)


_N = rf"(?<![\d.,])(?P<value>{NUMBER}|{'|'.join(NUMBER_WORDS)})"
_CENTS = rf"{_N} (?P<unit>(?:¢|cents) (?:/|per) m³)"
_PERCENT = rf"{_N} (?P<unit>%|percent)"

FEES = (
    _sentence(
        rf"Tier (?P<tier>\d) = [^=]{{0,200}}?{_CENTS}", "balancing_fee", units.CENTS_PER_M3, "tier {tier}"
    ),
    _sentence(
        rf"Cumulative Imbalance Fee[^.]{{0,60}}?{_CENTS}", "cumulative_imbalance_fee", units.CENTS_PER_M3
    ),
    _sentence(
        rf"penalty charge of (?P<sign>\$) {_N} (?P<unit>(?:per|/) m³)",
        "noncompliance_overrun",
        units.DOLLARS_PER_M3,
    ),
    _sentence(rf"rights to take service hereunder at {_CENTS}", "capacity_repurchase", units.CENTS_PER_M3),
    _sentence(
        rf"purchased?[^.]{{0,30}}at the rate of {_CENTS}",
        "capacity_repurchase",
        units.CENTS_PER_M3,
        "gas delivered",
    ),
    _sentence(rf"net of a monthly Demand Charge of {_CENTS}", "demand", units.CENTS_PER_M3),
    _sentence(
        r"Commodity Charge for \w+ Service (?P<value>shall be the rate for)",
        "delivery",
        units.CENTS_PER_M3,
        note="no fixed price: it follows from other rates",
    ),
)

TERMS = (
    _sentence(rf"energy content of {_N} MJ", "energy_content", "MJ/m3"),
    _sentence(rf"(?:conversion factor is|above or below) {_N} MJ", "energy_content", "MJ/m3"),
    _sentence(rf"Fuel Ratio[^.]{{0,80}}? is {_PERCENT}", "fuel_ratio", units.PERCENT),
    _sentence(
        # The figure may stand beside any line of the wrapped label.
        rf"Unaccounted (?=[^:]{{0,30}}Percentage)(?:For)? (?:Gas)? (?:Percentage)? :? {_PERCENT}",
        "unaccounted_for_gas",
        units.PERCENT,
    ),
    _sentence(rf"equal to {_PERCENT} of the volume actually delivered", "deemed_delivery", units.PERCENT),
    _sentence(rf"minimum bill multiplier shall not be less than {_N}", "minimum_bill_days", units.DAYS),
    _sentence(rf"equivalent to {_N} days use of", "minimum_bill_days", units.DAYS),
    _sentence(rf"will not be less than {_N} m³ per annum", "minimum_bill_volume", units.M3),
    _sentence(rf"notice not less than {_N} hours", "notice_hours", units.HOURS),
    _sentence(
        rf"in excess of {_PERCENT} of the annual contract volume", "seasonal_overrun_threshold", units.PERCENT
    ),
    _sentence(
        rf"months of (?P<months>{MONTHS}) shall be calculated as {_N} times",
        "seasonal_overrun_multiplier",
        units.FACTOR,
    ),
    _sentence(rf"{_PERCENT} of the (?:highest|average) price", "market_overrun", units.PERCENT),
    _sentence(rf"{_PERCENT}\)? of the lowest price", "market_underrun", units.PERCENT),
    _sentence(rf"{_PERCENT} of the applicable monthly charge", "demand_overrun", units.PERCENT),
    _sentence(rf"any day in excess of {_PERCENT} of the Contract Demand", "overrun_threshold", units.PERCENT),
    _sentence(
        rf"Maximum Contractual Imbalance shall be (?:equal to|less than or equal to) {_PERCENT}",
        "maximum_imbalance",
        units.PERCENT,
    ),
    _sentence(rf"For {_N} days use of Contract Demand", "discount_from_days", units.DAYS),
    _sentence(rf"up to a maximum of {_N} days", "discount_to_days", units.DAYS),
    _sentence(rf"days in the billing month multiplied by {_N}", "block_load_factor", units.FACTOR),
    _sentence(rf"(?P<sign>\(\$){_N} (?P<unit>per GJ\))", "noncompliance_price", units.DOLLARS_PER_GJ),
    _sentence(rf"no more than {_N} dwelling units", "max_dwelling_units", units.COUNT),
    _sentence(rf"not less than {_N} times a specified", "min_demand_days", units.DAYS),
    _sentence(rf"greater than its Firm Contract Demand multiplied by {_N}", "min_demand_days", units.DAYS),
)

# Numbers that look like prices and are not: constants of formulas.
CONSTANTS = wording(
    rf"(?<![\d.,])(?:{NUMBER})(?= (?:= Conversion|MJ|percent))"
    rf"|(?<=[*×])\s?(?:{NUMBER})|(?<=\sx)\s(?:{NUMBER})"
    rf"|(?<=[\d)]\s/)\s(?:{NUMBER})|denominator (?:{NUMBER})"
)

# Sentences that confine a charge of the tables to some months.
SEASONS = {"authorized_overrun": wording(rf"Authorized Overrun will be available ({MONTHS})")}

# Sentences that let a contract replace printed prices.
NEGOTIABLE = (
    (wording("represent maximum prices"), ("customer", "demand", "delivery")),
    (wording("may negotiate rates for Interruptible service"), ("demand", "delivery")),
)
# The handbook's general terms set this floor for every contract rate.
LEAST_ANNUAL_VOLUME = _sentence(
    rf"Minimum Annual Volume as determined above and {_N} m³", "minimum_bill_volume", units.M3
)

MONTHLY_MINIMUM = wording(
    r"(?:Monthly Minimum Bill|minimum monthly bill) (?::|shall be)(?P<made_of>[^.]{0,140})"
)
RIDER_REFERENCE = wording(r"\bRider\s\W?([A-Z])\b", re.NOFLAG)
