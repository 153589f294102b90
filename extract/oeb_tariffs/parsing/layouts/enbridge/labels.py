"""The row labels of schedules and riders."""

from oeb_tariffs.model import RiderKind, units
from oeb_tariffs.parsing.patterns import MONTHS
from oeb_tariffs.parsing.tables.labels import Vocabulary, basis, charge, fillers, heading, portion
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.vocabulary.labels import FIXED_CHARGE

_MONTHS = f"(?P<months>{MONTHS})"
_DAILY_VOLUME = "per m³ of (mean daily volume|daily contracted quantity)"

_BUNDLED = [
    *fillers("january to december( december)?", "see terms and conditions of service"),
    *fillers("all union north rate zones", "for contract demand equal to"),
    portion(
        "the monthly customer charge shall be negotiated with the (applicant|customer) and shall not exceed",
        bound="maximum",
    ),
    basis("a delivery price for all volumes [a-z]{0,240} not exceed", bound="maximum"),
    heading("(monthly )?demand and commodity charges"),
    basis("per m³ of (the )?(firm )?contract demand or the billing contract demand", "demand"),
    portion(r"next gas delivered equal to (?P<size>\d+) days use of contract demand", block="demand_days"),
    portion("charge 1", block="load_factor"),
    portion("charge 2", block="rest"),
    charge("(gas supply )?(transportation dawn|dawn transportation) charge", "transportation_dawn"),
    charge("buy sell sales gas supply charge", "gas_supply_buy_sell"),
    charge(r"for \d+ days use of contract demand", "days_use_discount"),
    charge(
        r"for each additional days use of contract demand up to a maximum of \d+ days "
        "an additional discount of",
        "days_use_discount_step",
    ),
]

_CONDITIONAL = [
    heading("minimum bill"),
    charge("per m³ of annual volume deficiency", "minimum_bill"),
    charge("(firm |interruptible )?minimum annual delivery charge", "minimum_bill"),
    charge("(firm |interruptible )?minimum annual gas supply commodity charge", "minimum_bill_supply"),
    heading("seasonal credit", "seasonal_credit"),
    heading("curtailment credit", "curtailment_credit"),
    charge(f"rate {_DAILY_VOLUME} (from|for) {_MONTHS}", "seasonal_credit"),
    charge(
        f"rate per m³ of modified mean daily volume (from|for) {_MONTHS}",
        "seasonal_credit",
        name="modified volume",
    ),
    charge(
        rf"rate for (?P<hours>\d+) hours of notice {_DAILY_VOLUME} from {_MONTHS}",
        "curtailment_credit",
        name="{hours} hours",
    ),
    charge(
        rf"{_DAILY_VOLUME} from {_MONTHS} for (?P<hours>\d+) hours of notice",
        "curtailment_credit",
        name="{hours} hours",
    ),
    heading("seasonal overrun charges?", "seasonal_overrun"),
    charge("authorized (demand overrun rate|overrun delivery charge)", "authorized_overrun"),
    charge("authorized maximum", "authorized_overrun", bound="maximum"),
    charge("unauthorized overrun delivery charge", "unauthorized_overrun"),
    charge("unauthorized overrun non compliance rate", "noncompliance_overrun"),
    basis(
        "unauthorized overrun gas (delivered|taken) any month during a period "
        "when a notice of interruption is in effect"
    ),
    charge("direct purchase administration charge", "direct_purchase_admin"),
    charge("monthly transportation account charge", "transportation_account"),
    basis("for customers that currently have installed or will require installing telemetering equipment"),
    charge("ufg credit", "unaccounted_for_gas_credit"),
]

_UNBUNDLED = [
    charge("monthly contract demand charge firm", "demand", option="firm"),
    heading("interruptible service", option="interruptible"),
    basis("minimum delivery charge", "delivery", bound="minimum"),
    basis("maximum delivery charge", "delivery", bound="maximum"),
    charge("commodity charge"),
    basis("per m³ of load balancing demand", "demand"),
    basis("per m³ of difference", "balancing_fee"),
    charge("ft service", option="firm"),
    charge("it service", option="interruptible"),
    basis("per unit of maximum contracted daily delivery", "demand"),
    basis("per unit of gas delivered", "delivery"),
]

_STORAGE = [
    heading("storage reservation charge|bundled t service storage service charges"),
    charge("monthly storage space demand charge|demand charge for annual turnover volume", "storage_space"),
    basis("per m³ of space demand|per unit of annual turnover volume", "storage_space"),
    charge(
        "monthly storage deliverability( injection)? demand charge|maximum daily withdrawal volume",
        "storage_deliverability",
    ),
    basis("per m³ of storage demand|per unit of contracted daily withdrawal", "storage_deliverability"),
    charge("injection and withdrawal unit charge", "storage_commodity"),
    basis("per (m³|unit) of gas delivered to received from storage", "storage_commodity"),
    charge(
        "demand charge for each unit of contracted daily storage withdrawal entitlement",
        "storage_deliverability",
    ),
    charge("commodity charge for each unit of gas withdrawn from storage", "storage_commodity"),
    charge("authorized overrun commodity charge on each [a-z]{0,90} from storage", "storage_overrun"),
    heading("transmission and compression", name="transmission and compression"),
    heading("pool storage", name="pool storage"),
    basis("authorized", name="authorized"),
    basis("unauthorized", name="unauthorized"),
    charge(
        "authorized overrun annual turnover volume", "storage_overrun", name="authorized, annual turnover"
    ),
    charge("authorized overrun daily injection withdrawal", "storage_overrun", name="authorized, daily"),
    charge(
        "unauthorized overrun annual turnover volume excess storage balance",
        "storage_overrun",
        name="unauthorized, excess balance",
    ),
]

SCHEDULE_LABELS = [*_BUNDLED, *_CONDITIONAL, *_UNBUNDLED, *_STORAGE]

BY_LABEL_AND_UNIT: dict[tuple[str, str | None], str] = {
    ("commoditycharge", units.DOLLARS_PER_THOUSAND_M3): "storage_commodity",
    ("unauthorized", units.CENTS_PER_M3): "unauthorized_overrun",
}

_DIRECT_PURCHASE = Vocabulary(
    [
        charge("(base|basic|fixed) charge", "direct_purchase_admin"),
        charge("maximum charge", "direct_purchase_cap"),
        charge("account charge", "direct_purchase_account"),
        basis("(?P<which>new|renewal) accounts", name="{which}"),
        heading("point of acceptance", "average_transportation"),
        *fillers("firm transportation", "ft"),
        basis("western canada", name="Western Canada"),
        basis("cda eda", name="CDA and EDA"),
        basis("dawn", name="Dawn"),
        basis("intra alberta", name="Intra-Alberta"),
    ]
)

_TITLE_TRANSFER = Vocabulary(
    [
        charge("administration charge", "title_transfer"),
        basis("base charge", name="base charge"),
        basis("commodity charge", name="commodity charge"),
    ]
)

_EXPANSION = Vocabulary(
    [
        charge("system expansion surcharge( ses)?", "expansion_surcharge"),
        charge("temporary connection surcharge( tcs)?", "connection_surcharge"),
    ]
)

RIDER_LABELS: dict[RiderKind, Vocabulary] = {
    "transportation_service": _DIRECT_PURCHASE,
    "buy_sell_service": _DIRECT_PURCHASE,
    "balancing_service": _TITLE_TRANSFER,
    "expansion_surcharge": _EXPANSION,
}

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
        *fillers("average", "avg price", "gj", "if applicable"),
        charge("total", "total"),
        charge(FIXED_CHARGE, "customer"),
        charge("(gas supply )?commodity( charge)?", "gas_supply"),
        charge("(gas supply )?transportation( charge)?", "transportation"),
        charge("(gas supply )?transportation dawn( charge)?", "transportation_dawn"),
        charge("gas supply demand charge", "transportation_demand"),
        charge("(gas supply )?load balancing( charge)?", "load_balancing"),
        charge("(gas supply )?storage( charge)?", "storage"),
        charge("delivery( charges?)?( commodity)?|transportation commodity", "delivery"),
        charge("delivery charges? contract demand|transportation demand", "demand"),
        charge("interruptible delivery( charge)? commodity", "delivery", option="interruptible"),
        charge(
            "bundled t service storage demand|storage injection withdrawal rights", "storage_deliverability"
        ),
        charge("storage demand", "storage_space"),
        charge("storage commodity", "storage_commodity"),
        basis("firm", option="firm"),
        basis("interruptible", option="interruptible"),
        basis("union north west", rate_zone="union_north_west"),
        basis("union north east", rate_zone="union_north_east"),
        portion("winter", months=(12, 1, 2, 3)),
        portion("summer", months=(4, 5, 6, 7, 8, 9, 10, 11)),
    ]
)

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
