"""What each kind of charge multiplies, and whether it is on every bill."""

from typing import NamedTuple

from oeb_tariffs.model.base import Service
from oeb_tariffs.model.figure import Basis


class Component(NamedTuple):
    basis: Basis
    conditional: bool = False
    credit: bool = False


OTHER = "other"
CARBON = ("federal_carbon", "facility_carbon")
# A temporary charge printed inside a schedule. Its unit says what it multiplies.
RATE_RIDER = "rate_rider"

COMPONENTS = {
    "customer": Component("month"),
    "demand": Component("contract_demand"),
    "delivery": Component("volume"),
    "load_balancing": Component("volume"),
    "storage": Component("volume"),
    "transportation": Component("volume"),
    "transportation_dawn": Component("volume"),
    "transportation_demand": Component("contract_demand"),
    "gas_supply": Component("volume"),
    "gas_supply_buy_sell": Component("volume"),
    "days_use_discount": Component("volume", credit=True),
    "days_use_discount_step": Component("volume", credit=True),
    "seasonal_overrun": Component("overrun_volume"),
    "seasonal_credit": Component("mean_daily_volume", conditional=True, credit=True),
    "curtailment_credit": Component("mean_daily_volume", conditional=True, credit=True),
    "minimum_bill": Component("annual_deficiency", conditional=True),
    "minimum_bill_supply": Component("annual_deficiency", conditional=True),
    "authorized_overrun": Component("overrun_volume", conditional=True),
    "unauthorized_overrun": Component("overrun_volume", conditional=True),
    "noncompliance_overrun": Component("overrun_volume", conditional=True),
    "storage_space": Component("storage_space"),
    "storage_deliverability": Component("storage_deliverability"),
    "storage_commodity": Component("storage_throughput"),
    "excess_volume": Component("overrun_volume", conditional=True),
    "storage_overrun": Component("overrun_volume", conditional=True),
    "balancing_fee": Component("imbalance", conditional=True),
    "cumulative_imbalance_fee": Component("imbalance", conditional=True),
    "capacity_repurchase": Component("volume", conditional=True, credit=True),
    "unaccounted_for_gas_credit": Component("volume", conditional=True, credit=True),
    "direct_purchase_admin": Component("month", conditional=True),
    "direct_purchase_cap": Component("month", conditional=True),
    "direct_purchase_account": Component("account", conditional=True),
    "transportation_account": Component("month", conditional=True),
    "average_transportation": Component("volume", conditional=True),
    "transportation_credit": Component("volume", conditional=True, credit=True),
    "periodic_contribution": Component("month", conditional=True),
    "title_transfer": Component("occurrence", conditional=True),
    "service_charge": Component("occurrence", conditional=True),
    "expansion_surcharge": Component("volume", conditional=True),
    "connection_surcharge": Component("volume", conditional=True),
    "one_time_adjustment": Component("volume", conditional=True),
    "adjustment": Component("volume"),
    "federal_carbon": Component("volume"),
    "facility_carbon": Component("volume"),
}

# A rider's total is made of parts, or a rider adjusts each charge on its own.
PARTS = {
    "gas_supply": "commodity_part",
    "transportation": "transportation_part",
    "load_balancing": "load_balancing_part",
    "delivery": "delivery_part",
    "storage": "storage_part",
}
ADJUSTMENT_SUFFIX = "_adjustment"
COMPONENTS |= {
    f"{name}{ADJUSTMENT_SUFFIX}": each for name, each in COMPONENTS.items() if not each.conditional
}
COMPONENTS |= {part: Component("volume") for part in PARTS.values()}
COMPONENTS |= {RATE_RIDER: Component("volume")}
COMPONENTS |= {name: Component("none") for name in ("gas_supply_part", "gas_supply_total")}

# The services that a schedule offers only if it has a charge for them.
OFFERED_WITH: dict[Service, str] = {"buy_sell": "gas_supply_buy_sell", "dawn_t": "transportation_dawn"}
