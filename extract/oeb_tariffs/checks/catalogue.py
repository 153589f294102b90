"""Every check, in the order in which they run."""

from collections.abc import Callable
from typing import NamedTuple

from oeb_tariffs.checks.handbook import (
    blocks,
    completeness,
    dates,
    derived,
    doubts,
    elevation,
    formulas,
    habits,
    own_periods,
    repeats,
    rider_tables,
)
from oeb_tariffs.checks.ledger import Ledger
from oeb_tariffs.checks.papers import arithmetic, bills, credits, rates, revenue, rider_summaries
from oeb_tariffs.checks.witness.findings import check_witnesses
from oeb_tariffs.model import Tariff


class Check(NamedTuple):
    name: str
    description: str
    run: Callable[[Tariff, Ledger], None]


# Exact comparisons come first: the looser ones ask what is already confirmed or faulted, to place the blame.
CHECKS = (
    Check("reading", "Every figure is legible, and was read once", doubts.check_reading),
    Check("claimed", "Every figure is a recognised charge or term", doubts.check_claimed),
    Check("rates", "Rates and block sizes equal those in the working papers", rates.check_rates),
    Check("credits", "Credits equal those in the working papers", credits.check_credits),
    Check("revenue", "The schedules' rates reproduce the filed revenue", revenue.check_revenue),
    Check(
        "bills-flat", "Flat charges reproduce the annual bill comparisons directly", bills.check_flat_charges
    ),
    Check(
        "bills-range",
        "Block charges lie in the range that any monthly profile allows",
        bills.check_block_charges,
    ),
    Check("blocks", "Blocks meet, and the last is open", blocks.check_blocks),
    Check("ranges", "Negotiable minimums are not above their maximums", blocks.check_ranges),
    Check("rider-parts", "A rider's parts add up to its totals", formulas.check_rider_parts),
    Check(
        "rider-summaries",
        "The gas cost adjustment equals its summaries",
        rider_summaries.check_rider_summaries,
    ),
    Check("supply-parts", "The parts of gas supply add up to its price", formulas.check_supply_parts),
    Check("own-periods", "Charges with dates leave no day unpriced", own_periods.check_own_periods),
    Check("overrun", "Seasonal overrun charges follow their stated formula", formulas.check_seasonal_overrun),
    Check(
        "transportation",
        "Transportation is the same in every rate and its rider",
        repeats.check_transportation,
    ),
    Check("repeats", "Figures that are printed twice agree", repeats.check_repeats),
    Check("second-reading", "A second reader finds the same figures", repeats.check_second_reading),
    Check("elevation", "Elevation factors are in range, in order and complete", elevation.check_elevation),
    Check("footers", "Footers give the filing's docket and dates", dates.check_footers),
    Check("periods", "Temporary riders have their periods", dates.check_periods),
    Check("witness", "No charge has vanished, moved or jumped since the tariff before", check_witnesses),
    Check("completeness", "No schedule lacks a charge or a season", completeness.check_completeness),
    Check("rider-tables", "No rider's table lacks a cell or a row", rider_tables.check_rider_tables),
    Check("habits", "Charges keep their usual relations to one another", habits.check_habits),
    Check("derived", "Storage and overrun prices follow from others as usual", derived.check_derived),
    Check("shared", "Fees and ratios that several sheets state are alike", repeats.check_shared),
    Check("papers", "The working papers' own rows add up", arithmetic.check_papers),
    Check("inferred", "Figures that were in part inferred are confirmed", doubts.check_inferred),
    Check("ocr", "Figures read from an image are confirmed", doubts.check_ocr),
)
