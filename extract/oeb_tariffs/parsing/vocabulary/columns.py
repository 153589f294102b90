"""The column headings of tables with more than one figure to a row."""

from typing import NamedTuple

from oeb_tariffs.parsing.tables.meaning import Meaning


class ColumnSet(NamedTuple):
    """Each column by the word that marks it, in the usual order, and the heading's other words."""

    columns: dict[str, Meaning]
    other_words: str


ZONE_COLUMNS = {"west": Meaning(rate_zone="union_north_west"), "east": Meaning(rate_zone="union_north_east")}

COLUMN_SETS = (
    ColumnSet(ZONE_COLUMNS, "union north"),
    ColumnSet(
        {
            "transmission": Meaning(name="transmission and compression"),
            "pool": Meaning(name="pool storage"),
        },
        "and compression storage",
    ),
    ColumnSet(
        {"excess": Meaning("excess_volume"), "overrun": Meaning("storage_overrun")},
        "volume charge year day",
    ),
    ColumnSet(
        {
            "firm": Meaning(option="firm"),
            "interruptible": Meaning(option="interruptible"),
            "short": Meaning(option="short_cycle"),
        },
        "full cycle",
    ),
    ColumnSet({"firm": Meaning(option="firm"), "interruptible": Meaning(option="interruptible")}, ""),
    ColumnSet({"demand": Meaning("demand"), "commodity": Meaning("delivery")}, "rate"),
    ColumnSet(
        {
            "ft": Meaning("transportation_credit", name="FT"),
            "fst": Meaning("transportation_credit", name="FST"),
        },
        "tolls credit point of acceptance type arrangement firm transportation service tendered",
    ),
)

# Columns of the riders that are tables by rate class.
SERVICE_COLUMNS = {
    "sales": Meaning(service="sales"),
    "western": Meaning(service="western_t"),
    "ontario": Meaning(service="ontario_t"),
    "dawn": Meaning(service="dawn_t"),
    "transportation": Meaning(service="transportation"),
    "distribution": Meaning(service="distribution"),
}
CARBON_COLUMNS = {"federal": Meaning("federal_carbon"), "facility": Meaning("facility_carbon")}
