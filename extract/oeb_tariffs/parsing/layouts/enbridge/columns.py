"""The column headings of tables with more than one figure to a row."""

from oeb_tariffs.parsing.tables.columns import ColumnSet
from oeb_tariffs.parsing.tables.meaning import Meaning

ZONE_COLUMNS = {"west": Meaning(rate_zone="union_north_west"), "east": Meaning(rate_zone="union_north_east")}

COLUMN_SETS = (
    ColumnSet(ZONE_COLUMNS, "union north rate zone"),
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
