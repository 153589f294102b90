"""Figures that the schedules state inside sentences."""

from oeb_tariffs.model import units
from oeb_tariffs.parsing.patterns import MONTHS, wording
from oeb_tariffs.parsing.sentences import CENTS, PERCENT, VALUE, sentence

FEES = (
    sentence(
        rf"Tier (?P<tier>\d) = [^=]{{0,200}}?{CENTS}", "balancing_fee", units.CENTS_PER_M3, "tier {tier}"
    ),
    sentence(
        rf"Cumulative Imbalance Fee[^.]{{0,60}}?{CENTS}", "cumulative_imbalance_fee", units.CENTS_PER_M3
    ),
    sentence(
        rf"penalty charge of (?P<sign>\$) {VALUE} (?P<unit>(?:per|/) m³)",
        "noncompliance_overrun",
        units.DOLLARS_PER_M3,
    ),
    sentence(rf"rights to take service hereunder at {CENTS}", "capacity_repurchase", units.CENTS_PER_M3),
    sentence(
        rf"purchased?[^.]{{0,30}}at the rate of {CENTS}",
        "capacity_repurchase",
        units.CENTS_PER_M3,
        "gas delivered",
    ),
    sentence(rf"net of a monthly Demand Charge of {CENTS}", "demand", units.CENTS_PER_M3),
    sentence(
        r"Commodity Charge for \w+ Service (?P<value>shall be the rate for)",
        "delivery",
        units.CENTS_PER_M3,
        note="no fixed price: it follows from other rates",
    ),
)

TERMS = (
    sentence(rf"energy content of {VALUE} MJ", "energy_content", "MJ/m3"),
    sentence(rf"(?:conversion factor is|above or below) {VALUE} MJ", "energy_content", "MJ/m3"),
    sentence(rf"Fuel Ratio[^.]{{0,80}}? is {PERCENT}", "fuel_ratio", units.PERCENT),
    sentence(
        # The figure may stand beside any line of the wrapped label.
        rf"Unaccounted (?=[^:]{{0,30}}Percentage)(?:For)? (?:Gas)? (?:Percentage)? :? {PERCENT}",
        "unaccounted_for_gas",
        units.PERCENT,
    ),
    sentence(rf"equal to {PERCENT} of the volume actually delivered", "deemed_delivery", units.PERCENT),
    sentence(rf"minimum bill multiplier shall not be less than {VALUE}", "minimum_bill_days", units.DAYS),
    sentence(rf"equivalent to {VALUE} days use of", "minimum_bill_days", units.DAYS),
    sentence(rf"will not be less than {VALUE} m³ per annum", "minimum_bill_volume", units.M3),
    sentence(rf"notice not less than {VALUE} hours", "notice_hours", units.HOURS),
    sentence(
        rf"in excess of {PERCENT} of the annual contract volume", "seasonal_overrun_threshold", units.PERCENT
    ),
    sentence(
        rf"months of (?P<months>{MONTHS}) shall be calculated as {VALUE} times",
        "seasonal_overrun_multiplier",
        units.FACTOR,
    ),
    sentence(rf"{PERCENT} of the (?:highest|average) price", "market_overrun", units.PERCENT),
    sentence(rf"{PERCENT}\)? of the lowest price", "market_underrun", units.PERCENT),
    sentence(rf"{PERCENT} of the applicable monthly charge", "demand_overrun", units.PERCENT),
    sentence(rf"any day in excess of {PERCENT} of the Contract Demand", "overrun_threshold", units.PERCENT),
    sentence(
        rf"Maximum Contractual Imbalance shall be (?:equal to|less than or equal to) {PERCENT}",
        "maximum_imbalance",
        units.PERCENT,
    ),
    sentence(rf"For {VALUE} days use of Contract Demand", "discount_from_days", units.DAYS),
    sentence(rf"up to a maximum of {VALUE} days", "discount_to_days", units.DAYS),
    sentence(rf"days in the billing month multiplied by {VALUE}", "block_load_factor", units.FACTOR),
    sentence(rf"(?P<sign>\(\$){VALUE} (?P<unit>per GJ\))", "noncompliance_price", units.DOLLARS_PER_GJ),
    sentence(rf"no more than {VALUE} dwelling units", "max_dwelling_units", units.COUNT),
    sentence(rf"not less than {VALUE} times a specified", "min_demand_days", units.DAYS),
    sentence(rf"greater than its Firm Contract Demand multiplied by {VALUE}", "min_demand_days", units.DAYS),
)

# Sentences that confine a charge of the tables to some months.
SEASONS = {"authorized_overrun": wording(rf"Authorized Overrun will be available ({MONTHS})")}

# Sentences that let a contract replace printed prices.
NEGOTIABLE = (
    (wording("represent maximum prices"), ("customer", "demand", "delivery")),
    (wording("may negotiate rates for Interruptible service"), ("demand", "delivery")),
)
# The handbook's general terms set this floor for every contract rate.
LEAST_ANNUAL_VOLUME = sentence(
    rf"Minimum Annual Volume as determined above and {VALUE} m³", "minimum_bill_volume", units.M3
)
