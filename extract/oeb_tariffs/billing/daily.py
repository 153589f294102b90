"""What only daily volumes can show: overrun of contract demand, and imbalances against deliveries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from oeb_tariffs.billing.charges import missing
from oeb_tariffs.billing.inputs import Usage
from oeb_tariffs.billing.periods import Part
from oeb_tariffs.billing.pricing import price
from oeb_tariffs.billing.requested_charges import AUTHORIZED_OVERRUN, Offer, offers
from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.billing.values import ONE, ZERO, to_cent, trimmed
from oeb_tariffs.errors import BillingError
from oeb_tariffs.words import counted

UNAUTHORIZED_OVERRUN = "unauthorized_overrun"
_BALANCING = ("balancing_fee", "cumulative_imbalance_fee")
# The share of the maximum contractual imbalance at which each tier of the daily balancing fee starts.
_TIER_STARTS = (Decimal("0.02"), Decimal("0.10"))
_MONTHS_OF_PENALTY = 12


@dataclass
class DailyCharges:
    """The conditional charges that each part's days incur, by name, with their quantities."""

    charges: list[dict[str, Decimal]]
    notes: list[str] = field(default_factory=list)
    overrun: Decimal | None = None
    closing_imbalance: Decimal | None = None


def daily_charges(parts: Sequence[Part], usage: Usage) -> DailyCharges:
    found = DailyCharges([{} for _ in parts])
    factor = parts[-1].plan.elevation_factor or ONE
    used = [volume * factor for volume in usage.daily or ()]
    _add_overrun(found, parts, used, usage)
    if usage.deliveries is not None:
        _add_balancing(found, parts, used, usage)
    for name in usage.charges:
        if name != AUTHORIZED_OVERRUN and any(name in own for own in found.charges):
            raise BillingError(f"--charge {name} is worked out from the daily volumes. Leave it out.")
    return found


def _add_overrun(found: DailyCharges, parts: Sequence[Part], used: list[Decimal], usage: Usage) -> None:
    terms = parts[-1].plan.terms
    demand, offered = terms.account.contract_demand, {offer.name for offer in offers(terms)}
    if demand is None or not (terms.is_contract or parts[-1].plan.needs_demand):
        if AUTHORIZED_OVERRUN in usage.charges:
            raise BillingError("Overrun is measured against the --contract-demand of a contract rate.")
        return
    if AUTHORIZED_OVERRUN in usage.charges and AUTHORIZED_OVERRUN not in offered:
        raise BillingError(f"{terms.schedule.name} has no price for authorized overrun. Leave --charge out.")
    limit = trimmed(demand * (terms.value("overrun_threshold") or 100) / 100)
    excess = [max(volume - limit, ZERO) for volume in used]
    found.overrun = trimmed(sum(excess, ZERO))
    given = usage.charges.get(AUTHORIZED_OVERRUN, ZERO)
    authorized, unpriced = found.overrun if given is None else given, ZERO
    if authorized > found.overrun:
        raise BillingError(
            f"--charge {AUTHORIZED_OVERRUN} is {authorized:,f} m³, but the daily volumes exceed "
            f"{limit:,f} m³ by only {found.overrun:,f} m³ in all. Check both."
        )
    for part, charges in zip(parts, found.charges, strict=True):
        left = sum(excess[part.use.before : part.use.through], ZERO)
        in_season = {offer.name for offer in _in_season(part.plan.terms)}
        if AUTHORIZED_OVERRUN in in_season and (taken := min(left, authorized)):
            charges[AUTHORIZED_OVERRUN], left, authorized = taken, left - taken, authorized - taken
        if UNAUTHORIZED_OVERRUN in in_season and left:
            charges[UNAUTHORIZED_OVERRUN] = left
        else:
            unpriced += left
    if found.overrun:
        found.notes.append(
            f"Use was over {limit:,f} m³ on {counted(sum(map(bool, excess)), 'day')}, by "
            f"{found.overrun:,f} m³ in all. The highest day was {trimmed(max(used)):,f} m³."
        )
        if authorized:
            found.notes.append("Overrun cannot be authorized in this season, and is taken as unauthorized.")
        elif AUTHORIZED_OVERRUN in offered and AUTHORIZED_OVERRUN not in usage.charges:
            found.notes.append(
                f"The overrun is taken as unauthorized. If not, give --charge {AUTHORIZED_OVERRUN}[=M3]."
            )
    if unpriced:
        found.notes.append(_unpriced_overrun(terms, trimmed(max(used) - demand)))


def _unpriced_overrun(terms: Terms, peak_excess: Decimal) -> str:
    percent = terms.value("demand_overrun")
    demands = [f for f in terms.own_charges if f.component == "demand" and terms.in_season(f) and f.value]
    if percent is None or not demands:
        return f"{terms.schedule.name} prints no price for unauthorized overrun, so this bill adds none."
    cost = to_cent(price(demands[-1], peak_excess) * _MONTHS_OF_PENALTY * percent / 100)
    return (
        f"Unauthorized overrun can reset the contract demand, at {percent}% of its charge for twelve months: "
        f"${cost:,} on {peak_excess:,f} m³ a day more. That depends on the contract year, and is left out."
    )


def _add_balancing(found: DailyCharges, parts: Sequence[Part], used: list[Decimal], usage: Usage) -> None:
    balance, beyond = usage.opening_imbalance or ZERO, ZERO
    for part, charges in zip(parts, found.charges, strict=True):
        terms = part.plan.terms
        tiers, cumulative, most = _balancing_terms(terms)
        kept = 1 - (terms.value("unaccounted_for_gas") or ZERO) / 100
        edges = [*(most * start for start in _TIER_STARTS), most]
        charges |= dict.fromkeys([*tiers, *cumulative], ZERO)
        for day in range(part.use.before, part.use.through):
            surplus = (usage.deliveries or ())[day] * kept - used[day]
            for name, start, end in zip(tiers, edges, edges[1:], strict=False):
                charges[name] += max(min(abs(surplus), end) - start, ZERO)
            carried = _within(balance + _within(surplus, most), most)
            balance, beyond = carried, beyond + abs(balance + surplus - carried)
            for name in cumulative:
                charges[name] += abs(balance)
    found.closing_imbalance = trimmed(balance)
    found.notes.append(
        f"The cumulative imbalance closes at {found.closing_imbalance:,f} m³, the next period's "
        "--opening-imbalance. Flow orders, trades and the pipeline's own charges are left out, as is the "
        "cash-out of tier 2 gas in a season of which the utility gives notice."
    )
    if beyond:
        found.notes.append(
            f"{trimmed(beyond):,f} m³ was beyond the maximum contractual imbalance. It is settled at market "
            "prices, and is not on this bill."
        )


def _balancing_terms(terms: Terms) -> tuple[list[str], list[str], Decimal]:
    """The names of the daily fee's tiers and of the cumulative fee, and the most imbalance allowed."""
    tiers, cumulative = (
        sorted(offer.name for offer in _in_season(terms) if offer.figures[0].component == component)
        for component in _BALANCING
    )
    percent, demand = terms.value("maximum_imbalance"), terms.account.contract_demand
    if len(tiers) != len(_TIER_STARTS) or percent is None:
        raise BillingError(
            f"{terms.schedule.name} of {terms.tariff.filing.docket} has no daily balancing fee in two tiers "
            "with a maximum imbalance, so deliveries cannot be priced. Leave them out."
        )
    if demand is None:
        raise missing(terms, "contract_demand")
    return tiers, cumulative, demand * percent / 100


def _in_season(terms: Terms) -> Iterator[Offer]:
    return (offer for offer in offers(terms) if any(map(terms.in_season, offer.figures)))


def _within(volume: Decimal, most: Decimal) -> Decimal:
    return max(min(volume, most), -most)
