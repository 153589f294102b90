"""Whether a contract demand and a year's volume meet a schedule's conditions."""

import operator
from collections.abc import Iterator
from decimal import Decimal

from oeb_tariffs.billing.terms import Terms

_DEMAND_LIMITS = (
    ("min_contract_demand", operator.ge, "at least"),
    ("max_contract_demand", operator.le, "at most"),
)
_VOLUME_LIMITS = (
    ("min_annual_volume", operator.ge, "at least"),
    ("annual_volume_above", operator.gt, "over"),
    ("max_annual_volume", operator.le, "at most"),
)


def unmet_conditions(terms: Terms, demand: Decimal | None, annual: Decimal | None = None) -> Iterator[str]:
    """Each condition that is not met, as what the schedule asks for."""
    for component, holds, words in _DEMAND_LIMITS:
        limit = terms.value(component)
        if demand is not None and limit is not None and not holds(demand, limit):
            yield f"a contract demand of {words} {limit:,f} m³ a day"
    if annual is None:
        return
    for component, holds, words in _VOLUME_LIMITS:
        limit = terms.value(component)
        if limit is not None and not holds(annual, limit):
            yield f"{words} {limit:,f} m³ a year"
    days = terms.value("min_demand_days")
    if demand is not None and days is not None and annual < days * demand:
        yield f"a year's volume of at least {days} times the contract demand"


def eligibility_notes(terms: Terms, demand: Decimal | None, annual: Decimal | None = None) -> list[str]:
    return [
        f"The account may not qualify: {terms.schedule.name} is for {condition}."
        for condition in unmet_conditions(terms, demand, annual)
    ]
