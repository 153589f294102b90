"""Figures, zones and numbers as a reader would say them."""

from decimal import Decimal

from oeb_tariffs.model import Figure, Rider, Sheet
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.words import capitalised, in_words

# Only the names that the identifier itself does not give.
_NAMES = {
    "egd": "EGD",
    "union_north": "Union North",
    "union_north_west": "Union North West",
    "union_north_east": "Union North East",
    "union_south": "Union South",
    "epcor_aylmer": "EPCOR Aylmer",
    "epcor_south_bruce": "EPCOR South Bruce",
    "buy_sell": "Buy/sell",
    "western_t": "Western T",
    "ontario_t": "Ontario T",
    "dawn_t": "Dawn T",
    "buy_sell_service": "Buy/sell service",
    "customer": "Customer charge",
    "demand": "Demand charge",
    "transportation_dawn": "Dawn transportation",
    "gas_supply_buy_sell": "Buy/sell gas supply",
    "direct_purchase_admin": "Direct purchase administration",
    "one_time_adjustment": "One-time adjustment",
    "days_use_discount": "Days-of-use discount",
    "days_use_discount_step": "Days-of-use discount, each further day",
    "min_annual_volume": "Minimum annual volume",
    "max_annual_volume": "Maximum annual volume",
    "min_contract_demand": "Minimum contract demand",
    "max_contract_demand": "Maximum contract demand",
    "min_demand_days": "Minimum days of demand a year",
    "max_dwelling_units": "Maximum dwelling units",
    "notice_hours": "Notice of curtailment",
    "other": "Unrecognised",
}
_SAID_BY_SHEET = ("adjustment", "one_time_adjustment", "service_charge", "elevation_factor")


def name_of(identifier: str) -> str:
    """A zone, service, component or kind of rider: 'gas_supply' is 'Gas supply'."""
    return _NAMES.get(identifier) or capitalised(in_words(identifier).replace("-", " "))


def sheet_title(sheet: Sheet) -> str:
    """What follows a sheet's name: its printed title, or else a rider's kind."""
    title = sheet.title or (name_of(sheet.kind) if isinstance(sheet, Rider) and sheet.kind != "other" else "")
    title = (title.capitalize() if title.isupper() else title).removesuffix(" rider")
    return "" if sheet.name.lower().startswith(title.lower()) else title


def facets(figure: Figure) -> dict[str, str]:
    """All that sets a figure apart on its sheet, from the widest distinction to the narrowest."""
    name = figure.name or (figure.source.label if figure.component == "other" else "")
    told_apart = figure.rate_class or name or figure.elevation_zone
    words = {
        "rate_class": figure.rate_class and f"Rate {figure.rate_class}",
        "component": None
        if told_apart and (figure.billed or figure.component in _SAID_BY_SHEET)
        else name_of(figure.component),
        "name": in_words(name),
        "option": figure.option and in_words(figure.option),
        "rate_zone": figure.rate_zone and name_of(figure.rate_zone),
        "service": figure.service and name_of(figure.service),
        "elevation_zone": figure.elevation_zone and f"zone {figure.elevation_zone}",
        "months": figure.months and month_names(figure.months),
        "band": figure.band,
        "block": figure.block,
        "bound": figure.bound,
    }
    return {facet: str(word) for facet, word in words.items() if word}


def label_of(figure: Figure) -> str:
    return capitalised(", ".join(facets(figure).values()))


def number(value: Decimal | None) -> str:
    return "" if value is None else f"{value:,f}"


def signed(value: Decimal | None) -> str:
    if value is None:
        return ""
    return f"{value:+,f}" if value else number(abs(value))


def percent(value: Decimal | None) -> str:
    return "" if value is None else f"{signed(value)}%"


def period(dated: Rider | Figure) -> str:
    if dated.start and dated.end:
        return f"{dated.start} to {dated.end}"
    return f"from {dated.start}" if dated.start else f"until {dated.end}" if dated.end else ""
