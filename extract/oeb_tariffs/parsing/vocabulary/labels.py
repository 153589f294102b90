"""The ordinary names of charges, blocks and seasons, which every layout shares."""

from oeb_tariffs.parsing.patterns import MONTHS
from oeb_tariffs.parsing.tables.labels import basis, charge, fillers, portion, season

_SIZE = r"(?P<size>\d+) m³"
_SEASON = "((winter|summer|(off )?peak)( season| period| months)? )?"
_BILLING_MONTHS = "(the )?(billing )?months"
_CHARGE = "(charges?|rate|price)"

FIXED_CHARGE = (
    "(fixed |basic )?monthly (customer |fixed |basic |service ){0,2}charges?"
    "|(customer|fixed|basic)( service)? charges?"
)

ORDINARY_LABELS = [
    *fillers("(if|as|where) applicable", "(per )?m³", "per month", "billing month"),
    charge(FIXED_CHARGE, "customer"),
    charge(
        "(monthly |gas |volumetric |variable )?(delivery|distribution)( commodity| volumetric)? charges?",
        "delivery",
    ),
    charge("delivery (rate|price)", "delivery"),
    charge("(monthly )?(contract )?demand charge", "demand"),
    charge("(gas supply )?load balancing charge", "load_balancing"),
    charge("(gas supply )?transportation charge", "transportation"),
    charge("(gas supply )?transportation demand charge", "transportation_demand"),
    charge("(gas supply )?storage charge", "storage"),
    charge(f"(system )?(sales )?(natural )?gas (supply (commodity )?|commodity ){_CHARGE}", "gas_supply"),
    charge(f"system gas( supply)?( {_CHARGE})?|cost of gas", "gas_supply"),
    charge("federal carbon charge", "federal_carbon"),
    charge("facility carbon charge( in addition to (the )?delivery charge)?", "facility_carbon"),
    basis("(per m³ of )?(the )?(firm |daily ){0,2}contract(ed)? (firm |daily )?demand", "demand"),
    basis("per m³ of (all |firm |interruptible )?gas (delivered|sold|consumed)"),
    basis("(for )?all (volumes|gas|consumption)( delivered| consumed)?"),
    season(
        f"{_SEASON}(for |in |during |from )?({_BILLING_MONTHS} of )?(?P<months>{MONTHS})( inclusive| only)?"
    ),
    season(f"(for |in )?(all )?(other|remaining) {_BILLING_MONTHS}", months=()),
    portion(rf"(from |for )?(?P<low>\d+)( m³)? to {_SIZE}", block="range"),
    portion(f"up to {_SIZE}", block="range"),
    portion(f"(for )?(the )?(first|next) {_SIZE}", block="next"),
    portion(f"(for )?(all )?(volumes? |consumption )?(over|above|in excess of) {_SIZE}", block="over"),
    portion("for (the )?remainder of gas delivered in the month|(all )?remaining volumes?", block="rest"),
    portion(r"(?P<low>\d+) m³ and (?P<included>equal to or )?less than (?P<high>\d+) m³"),
    portion(r"(?P<low>\d+) m³ (and over|or more)"),
    portion("minimum", bound="minimum"),
    portion("maximum|negotiable not to exceed", bound="maximum"),
]
