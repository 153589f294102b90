"""The row labels of schedules and riders."""

from typing import Any

from oeb_tariffs.model import RiderKind, units
from oeb_tariffs.parsing.patterns import MONTHS
from oeb_tariffs.parsing.tables.labels import Level, Phrase, Vocabulary
from oeb_tariffs.parsing.tables.meaning import Meaning


def _charge(pattern: str, component: str | None = None, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.CHARGE, Meaning(component, **meaning))


def _basis(pattern: str, component: str | None = None, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.BASIS, Meaning(component, **meaning))


def _slice(pattern: str, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.SLICE, Meaning(**meaning))


def _heading(pattern: str, component: str | None = None, **meaning: Any) -> Phrase:
    return Phrase(pattern, Level.CHARGE, Meaning(component, **meaning), heading=True)


def _fillers(*patterns: str) -> list[Phrase]:
    return [Phrase(pattern, Level.FILLER) for pattern in patterns]


_SIZE = r"(?P<size>\d+) m³"
_MONTHS = f"(?P<months>{MONTHS})"
_DAILY_VOLUME = "per m³ of (mean daily volume|daily contracted quantity)"

_FILLERS = _fillers(
    "(if|as|where) applicable",
    "(per )?m³",
    "per month",
    "billing month",
    "january to december( december)?",
    "see terms and conditions of service",
    "all union north rate zones",
)

_BUNDLED = [
    _charge("(monthly )?customer charge", "customer"),
    _slice(
        "the monthly customer charge shall be negotiated with the (applicant|customer) and shall not exceed",
        bound="maximum",
    ),
    _charge("delivery charges?", "delivery"),
    _basis("a delivery price for all volumes [a-z]{0,240} not exceed", bound="maximum"),
    _heading("(monthly )?demand and commodity charges"),
    _charge("(monthly )?(contract )?demand charge", "demand"),
    _basis("per m³ of (the )?(firm )?contract demand( or the billing contract demand)?", "demand"),
    _basis("per m³ of (all |interruptible )?gas (delivered|sold)"),
    _slice(f"(for )?(the )?(first|next) {_SIZE}", block="next"),
    _slice(f"(for )?(all )?over {_SIZE}", block="over"),
    _slice(r"next gas delivered equal to (?P<size>\d+) days use of contract demand", block="demand_days"),
    _slice("for (the )?remainder of gas delivered in the month", block="rest"),
    _slice("charge 1", block="load_factor"),
    _slice("charge 2", block="rest"),
    *_fillers("for contract demand equal to"),
    _slice(r"(?P<low>\d+) m³ and (?P<included>equal to or )?less than (?P<high>\d+) m³"),
    _slice(r"(?P<low>\d+) m³ (and over|or more)"),
    _slice("minimum", bound="minimum"),
    _slice("maximum|negotiable not to exceed", bound="maximum"),
    _charge("(gas supply )?load balancing charge", "load_balancing"),
    _charge("(gas supply )?transportation charge", "transportation"),
    _charge("(gas supply )?transportation dawn charge", "transportation_dawn"),
    _charge("(gas supply )?transportation demand charge", "transportation_demand"),
    _charge("(gas supply )?storage charge", "storage"),
    _charge("(system sales )?gas supply (commodity )?charge", "gas_supply"),
    _charge("buy sell sales gas supply charge", "gas_supply_buy_sell"),
    _charge(r"for \d+ days use of contract demand", "days_use_discount"),
    _charge(
        r"for each additional days use of contract demand up to a maximum of \d+ days "
        "an additional discount of",
        "days_use_discount_step",
    ),
]

_CONDITIONAL = [
    _heading("minimum bill"),
    _charge("per m³ of annual volume deficiency", "minimum_bill"),
    _charge("(firm |interruptible )?minimum annual delivery charge", "minimum_bill"),
    _charge("(firm |interruptible )?minimum annual gas supply commodity charge", "minimum_bill_supply"),
    _heading("seasonal credit", "seasonal_credit"),
    _heading("curtailment credit", "curtailment_credit"),
    _charge(f"rate {_DAILY_VOLUME} (from|for) {_MONTHS}", "seasonal_credit"),
    _charge(
        f"rate per m³ of modified mean daily volume (from|for) {_MONTHS}",
        "seasonal_credit",
        name="modified volume",
    ),
    _charge(
        rf"rate for (?P<hours>\d+) hours of notice {_DAILY_VOLUME} from {_MONTHS}",
        "curtailment_credit",
        name="{hours} hours",
    ),
    _charge(
        rf"{_DAILY_VOLUME} from {_MONTHS} for (?P<hours>\d+) hours of notice",
        "curtailment_credit",
        name="{hours} hours",
    ),
    _heading("seasonal overrun charges?", "seasonal_overrun"),
    _slice(_MONTHS),
    _charge("authorized (demand overrun rate|overrun delivery charge)", "authorized_overrun"),
    _charge("authorized maximum", "authorized_overrun", bound="maximum"),
    _charge("unauthorized overrun delivery charge", "unauthorized_overrun"),
    _charge("unauthorized overrun non compliance rate", "noncompliance_overrun"),
    _basis(
        "unauthorized overrun gas (delivered|taken) any month during a period "
        "when a notice of interruption is in effect"
    ),
    _charge("direct purchase administration charge", "direct_purchase_admin"),
    _charge("monthly transportation account charge", "transportation_account"),
    _basis("for customers that currently have installed or will require installing telemetering equipment"),
    _charge("ufg credit", "unaccounted_for_gas_credit"),
]

_UNBUNDLED = [
    _charge("monthly contract demand charge firm", "demand", option="firm"),
    _heading("interruptible service", option="interruptible"),
    _basis("minimum delivery charge", "delivery", bound="minimum"),
    _basis("maximum delivery charge", "delivery", bound="maximum"),
    _charge("commodity charge"),
    _basis("per m³ of load balancing demand", "demand"),
    _basis("per m³ of difference", "balancing_fee"),
    _charge("ft service", option="firm"),
    _charge("it service", option="interruptible"),
    _basis("per unit of maximum contracted daily delivery", "demand"),
    _basis("per unit of gas delivered", "delivery"),
]

_STORAGE = [
    _heading("storage reservation charge|bundled t service storage service charges"),
    _charge("monthly storage space demand charge|demand charge for annual turnover volume", "storage_space"),
    _basis("per m³ of space demand|per unit of annual turnover volume", "storage_space"),
    _charge(
        "monthly storage deliverability( injection)? demand charge|maximum daily withdrawal volume",
        "storage_deliverability",
    ),
    _basis("per m³ of storage demand|per unit of contracted daily withdrawal", "storage_deliverability"),
    _charge("injection and withdrawal unit charge", "storage_commodity"),
    _basis("per (m³|unit) of gas delivered to received from storage", "storage_commodity"),
    _charge(
        "demand charge for each unit of contracted daily storage withdrawal entitlement",
        "storage_deliverability",
    ),
    _charge("commodity charge for each unit of gas withdrawn from storage", "storage_commodity"),
    _charge("authorized overrun commodity charge on each [a-z]{0,90} from storage", "storage_overrun"),
    _heading("transmission and compression", name="transmission and compression"),
    _heading("pool storage", name="pool storage"),
    _basis("authorized", name="authorized"),
    _basis("unauthorized", name="unauthorized"),
    _charge(
        "authorized overrun annual turnover volume", "storage_overrun", name="authorized, annual turnover"
    ),
    _charge("authorized overrun daily injection withdrawal", "storage_overrun", name="authorized, daily"),
    _charge(
        "unauthorized overrun annual turnover volume excess storage balance",
        "storage_overrun",
        name="unauthorized, excess balance",
    ),
]

SCHEDULE_LABELS = Vocabulary([*_FILLERS, *_BUNDLED, *_CONDITIONAL, *_UNBUNDLED, *_STORAGE])

# Labels too short to say what they price, until their unit says the rest.
BY_LABEL_AND_UNIT: dict[tuple[str, str | None], str] = {
    ("commoditycharge", units.DOLLARS_PER_THOUSAND_M3): "storage_commodity",
    ("unauthorized", units.CENTS_PER_M3): "unauthorized_overrun",
}

_DIRECT_PURCHASE = Vocabulary(
    [
        _charge("(base|basic|fixed) charge", "direct_purchase_admin"),
        _charge("maximum charge", "direct_purchase_cap"),
        _charge("account charge", "direct_purchase_account"),
        _basis("(?P<which>new|renewal) accounts", name="{which}"),
        _heading("point of acceptance", "average_transportation"),
        *_fillers("firm transportation", "ft"),
        _basis("western canada", name="Western Canada"),
        _basis("cda eda", name="CDA and EDA"),
        _basis("dawn", name="Dawn"),
        _basis("intra alberta", name="Intra-Alberta"),
    ]
)

_TITLE_TRANSFER = Vocabulary(
    [
        _charge("administration charge", "title_transfer"),
        _basis("base charge", name="base charge"),
        _basis("commodity charge", name="commodity charge"),
    ]
)

_EXPANSION = Vocabulary(
    [
        _charge("system expansion surcharge( ses)?", "expansion_surcharge"),
        _charge("temporary connection surcharge( tcs)?", "connection_surcharge"),
    ]
)

RIDER_LABELS: dict[RiderKind, Vocabulary] = {
    "transportation_service": _DIRECT_PURCHASE,
    "buy_sell_service": _DIRECT_PURCHASE,
    "balancing_service": _TITLE_TRANSFER,
    "expansion_surcharge": _EXPANSION,
}

# Headings in capitals that say something of all the rows after them.
PART_HEADINGS = {
    "interruptibleservice": Meaning(option="interruptible"),
    "firmservice": Meaning(option="firm"),
    "commissioninganddecommissioningrate": Meaning(option="commissioning"),
    "infranchisetitletransferservice": Meaning(name="in franchise"),
    "enhancedtitletransferservice": Meaning(name="enhanced"),
    "gasinstoragetitletransfer": Meaning(name="gas in storage"),
}

# Rows of the riders that are tables by rate class, under a rate or beside it.
CLASS_ROW_LABELS = Vocabulary(
    [
        *_fillers("average", "avg price", "gj", "if applicable"),
        _charge("total", "total"),
        _charge("(gas supply )?commodity( charge)?", "gas_supply"),
        _charge("(gas supply )?transportation( charge)?", "transportation"),
        _charge("(gas supply )?transportation dawn( charge)?", "transportation_dawn"),
        _charge("gas supply demand charge", "transportation_demand"),
        _charge("(gas supply )?load balancing( charge)?", "load_balancing"),
        _charge("(gas supply )?storage( charge)?", "storage"),
        _charge("delivery( charges?)?( commodity)?|transportation commodity", "delivery"),
        _charge("delivery charges? contract demand|transportation demand", "demand"),
        _charge("interruptible delivery( charge)? commodity", "delivery", option="interruptible"),
        _charge(
            "bundled t service storage demand|storage injection withdrawal rights", "storage_deliverability"
        ),
        _charge("storage demand", "storage_space"),
        _charge("storage commodity", "storage_commodity"),
        _basis("firm", option="firm"),
        _basis("interruptible", option="interruptible"),
        _basis("union north west", rate_zone="union_north_west"),
        _basis("union north east", rate_zone="union_north_east"),
        _slice("winter", months=(12, 1, 2, 3)),
        _slice("summer", months=(4, 5, 6, 7, 8, 9, 10, 11)),
    ]
)

# The named charges of the service charges rider, as printed.
SERVICE_CHARGES = {
    "new account": "New Account Charge",
    "appliance activation": "Appliance Activation Charge",
    "meter unlock": "Meter Unlock Charge",
    "lawyer letter": "Lawyer Letter Handling Charge",
    "statement of account": "Statement of Account Charge",
    "returned cheque": "Cheques Returned",
    "red lock": "Red Lock Charge",
    "meter removal": "(?<!Temporary.)Removal of Meter",
    "cut off at main": "Cut Off At Main Charge(?! -? (?:Commercial|Other))",
    "cut off at main, commercial": "Cut Off At Main Charge -? Commercial",
    "cut off at main, other request": "Cut Off At Main Charge -? Other",
    "valve lock, field investigator": "performed by Field Investigator",
    "valve lock, construction crew": "work performed by Construction",
    "inspection": "Inspection Charge",
    "inspection not ready": "Inspection Not Ready Charge",
    "inspection reject": "Inspection Reject Charge",
    "meter test, residential": r"(?<!-)(?<!-\s)Residential meters",
    "meter test, non-residential": "Non- Residential meters",
    "street service alteration": "Street Service Alteration Charge",
    "NGV cylinder rental": "NGV Rental Cylinder",
    "hourly labour": "Labour Hourly Charge",
    "meter in-out": "Meter In- Out",
    "service call information": "Request For Service Call Information",
    "temporary meter removal": "Temporary Meter Removal",
    "damaged meter": "Damaged? Meter Charge",
}
