"""One rate as a record of the OpenEI Utility Rate Database, version 8, which PySAM reads."""

import calendar
import json
from decimal import Decimal

from oeb_tariffs.billing.flattening import FlatMonth, price_at, step_starts
from oeb_tariffs.billing.values import Range, exact
from oeb_tariffs.errors import TariffError
from oeb_tariffs.exports.doubts import in_one_cell
from oeb_tariffs.exports.result import Export
from oeb_tariffs.exports.year import FlatYear
from oeb_tariffs.model.sheet import is_default_zone

MJ_PER_KWH = Decimal("3.6")
HOURS = 24
USUAL_ENERGY_CONTENT = Decimal("37.89")
ENERGY_CONTENT = Range(Decimal(25), Decimal(50))

Tiers = list[dict[str, float | str]]


def urdb_json(year: FlatYear, energy_content: Decimal | str | None) -> Export:
    content, whose = _energy_content(year, energy_content)
    kwh_per_m3 = content / MJ_PER_KWH
    # PySAM wants the same tier limits in every period.
    starts = step_starts(flat for month in year.months for flat in month.charges)
    monthly = [_tiers(month, starts, kwh_per_m3) for month in year.by_calendar]
    periods = [tiers for index, tiers in enumerate(monthly) if tiers not in monthly[:index]]
    schedule = [[periods.index(tiers)] * HOURS for tiers in monthly]
    notes = [
        f"URDB has no m³. Give the calculator {kwh_per_m3:.9f} kWh for each: {content} MJ/m³, {whose}.",
        *year.notes(),
    ]
    terms = year.terms
    record: dict[str, object] = {
        "name": year.title,
        "utility": terms.tariff.filing.utility or terms.schedule.title,
        "country": "CAN",
        "sector": "Residential" if terms.schedule.customers == "residential" else "Commercial",
        "approved": terms.tariff.filing.kind != "application",
        "startdate": calendar.timegm(year.first.month.timetuple()),
        "source": f"Ontario Energy Board, {terms.tariff.filing.docket}",
        "description": " ".join(filter(None, ["Natural gas.", in_one_cell(year.doubts), *notes])),
        "fixedchargefirstmeter": None if year.fixed is None else float(year.fixed),
        "fixedchargeunits": None if year.fixed is None else "$/month",
        "energyratestructure": periods,
        "energyweekdayschedule": schedule,
        "energyweekendschedule": schedule,
    }
    return Export(_laid_out(record).encode(), notes, year.doubts)


def _energy_content(year: FlatYear, given: Decimal | str | None) -> tuple[Decimal, str]:
    """MJ/m³, and whose figure it is. Any gives the right bill, if the volumes are converted by the same."""
    if given is not None:
        return exact(given, "--energy-content", ENERGY_CONTENT), "as given"
    tariff = year.terms.tariff
    if stated := year.terms.energy_content:
        return stated, "the tariff's"
    for schedule in tariff.schedules:
        if (term := schedule.term("energy_content")) and term.value:
            return term.value, f"that of {schedule.name} in {schedule.rate_zone}, as this rate states none"
    # Enbridge prints its own figure, which a user can look up. EPCOR prices only volume, and has none.
    if not is_default_zone(year.terms.rate_zone):
        return USUAL_ENERGY_CONTENT, "assumed, as the tariff states none. Give --energy-content for another"
    raise TariffError(
        f"URDB prices kWh, and {tariff.filing.docket} states no energy content. "
        "Give the MJ/m³ at which you convert your volumes, as in --energy-content 37.89."
    )


def _tiers(month: FlatMonth, starts: list[Decimal], kwh_per_m3: Decimal) -> Tiers:
    """`rate` is the schedule's and `adj` the riders'. `max` is the cumulative upper bound."""
    own = [flat for flat in month.charges if flat.charge.rider is None]
    riders = [flat for flat in month.charges if flat.charge.rider is not None]
    tiers: Tiers = []
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        tiers.append({"rate": float(price_at(own, start) / kwh_per_m3), "unit": "kWh"})
        if adjustment := price_at(riders, start):
            tiers[-1]["adj"] = float(adjustment / kwh_per_m3)
        if end is not None:
            tiers[-1]["max"] = float(end * kwh_per_m3)
    return tiers


def _laid_out(record: dict[str, object]) -> str:
    """A line for each field, period and month: plain indenting would give 576 lines of hours."""
    lines = []
    for key, value in record.items():
        if isinstance(value, list):
            rows = ",\n".join(f"  {json.dumps(row)}" for row in value)
            lines.append(f' "{key}": [\n{rows}\n ]')
        elif value is not None:
            lines.append(f' "{key}": {json.dumps(value)}')
    return "{\n" + ",\n".join(lines) + "\n}\n"
