"""The ordinary names of charges, blocks and seasons, which every layout shares."""

from oeb_tariffs.parsing.patterns import MONTHS
from oeb_tariffs.parsing.tables.labels import basis, charge, fillers, portion

_SIZE = r"(?P<size>\d+) m³"

ORDINARY_LABELS = [
    *fillers("(if|as|where) applicable", "(per )?m³", "per month", "billing month"),
    charge("(monthly )?customer charge", "customer"),
    charge("delivery charges?", "delivery"),
    charge("(monthly )?(contract )?demand charge", "demand"),
    charge("(gas supply )?load balancing charge", "load_balancing"),
    charge("(gas supply )?transportation charge", "transportation"),
    charge("(gas supply )?transportation demand charge", "transportation_demand"),
    charge("(gas supply )?storage charge", "storage"),
    charge("(system sales )?gas supply (commodity )?charge", "gas_supply"),
    basis("per m³ of (the )?(firm )?contract demand", "demand"),
    basis("per m³ of (all |interruptible )?gas (delivered|sold)"),
    portion(f"(for )?(the )?(first|next) {_SIZE}", block="next"),
    portion(f"(for )?(all )?over {_SIZE}", block="over"),
    portion("for (the )?remainder of gas delivered in the month", block="rest"),
    portion(r"(?P<low>\d+) m³ and (?P<included>equal to or )?less than (?P<high>\d+) m³"),
    portion(r"(?P<low>\d+) m³ (and over|or more)"),
    portion("minimum", bound="minimum"),
    portion("maximum|negotiable not to exceed", bound="maximum"),
    portion(f"(?P<months>{MONTHS})"),
]
