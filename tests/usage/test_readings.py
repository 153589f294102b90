"""200 m³ on Rate 1 in November 2026 is 84.90 before tax."""

import io
import zipfile
from datetime import date, datetime, timedelta
from itertools import count

import pytest

from billing_support import Y2012, Y2026, priced
from oeb_tariffs.usage import table
from usage_support import column, green_button, meter, rows_of, workbook

DAYS = [date(2026, 11, 1) + timedelta(day) for day in range(30)]
HOURS = [datetime(2026, 11, 1) + timedelta(hours=hour) for hour in range(720)]
HOUR, DAY = timedelta(hours=1), timedelta(days=1)


def used(moments):
    """200 m³ between them."""
    return zip(moments, [0.25] * (len(moments) - 1) + [200 - 0.25 * (len(moments) - 1)], strict=True)


def lines(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        lines("Date,Usage", used(DAYS)),
        lines("Gas Day,Volume", list(used(DAYS))[::-1]),
        lines("From,To,Volume", ((day, day, m3) for day, m3 in used(DAYS))),
        lines("Start,End,Volume", ((day, day + DAY, m3) for day, m3 in used(DAYS))),
        lines("Timestamp,Usage", used(HOURS)),
        lines("Date,Hour,Usage", ((hour.date(), hour.hour + 1, m3) for hour, m3 in used(HOURS))),
        lines("Interval Start,Interval End,Usage", ((hour, hour + HOUR, m3) for hour, m3 in used(HOURS))),
        lines("Start Time,Usage", used(HOURS)),
        lines("Hour Ending,Usage", ((hour + HOUR, m3) for hour, m3 in used(HOURS))),
        lines(
            "Date,Start Time,End Time,Usage",
            ((h.date(), h.time(), f"{h:%H}:59", m3) for h, m3 in used(HOURS)),
        ),
        workbook(["Date/Time", "Usage"], *used(HOURS)),
        green_button(
            *meter(1, 0, 72, 0, ("2026-11-01T05:00", 3600, 900)),
            *meter(2, 1, 42, -3, *((str(hour + 5 * HOUR), 3600, int(m3 * 1000)) for hour, m3 in used(HOURS))),
        ),
        green_button(*meter(1, 1, 42, 0, ("2026-11-01T04:00", 30 * 86400 + 3600, 200))),
    ],
    ids=count(),
)
def test_a_months_readings_make_one_bill(run, content):
    result = run(content)
    (row,) = rows_of(result)
    assert (result.code, row["start"], row["end"], row["subtotal"]) == (
        0,
        "2026-11-01",
        "2026-11-30",
        "84.90",
    )


def test_each_account_and_month_is_a_bill_however_the_batches_fall(run, monkeypatch):
    monkeypatch.setattr(table, "BATCH_ROWS", 7)
    days = [*DAYS, *(date(2026, 12, day) for day in range(1, 32))]
    rows = [(name, day, m3) for day in days for name, m3 in (("a", 1), ("b", 2))]
    result = run(lines("Account,Date,Usage", rows))
    found = [(row["account"], row["month"][-2:], row["volume"], row["customer"]) for row in rows_of(result)]
    assert found == [
        (*each, "27.69")
        for each in [("a", "11", "30"), ("a", "12", "31"), ("b", "11", "60"), ("b", "12", "62")]
    ]


def test_bills_that_end_on_successive_days_are_not_readings(run):
    assert len(rows_of(run(lines("Account,Date,Usage", ((f"a{day.day}", day, 200) for day in DAYS))))) == 30
    assert len(rows_of(run(lines("Date,Usage", ((day, 200) for day in DAYS * 2))))) == 60
    assert len(rows_of(run(lines("Date,Usage", used(DAYS)), "--rows", "bills"))) == 30
    assert len(rows_of(run(lines("Date,Usage", used(DAYS[::7])), "--rows", "readings"))) == 1


def test_part_of_a_month_is_prorated_and_missing_days_are_named(run):
    result = run(lines("Date,Usage", used([*DAYS[:4], DAYS[5]])))
    assert column(result, "customer") == ["5.54"]
    assert "1 day with no reading" in result.err


@pytest.mark.parametrize("bad", ["2026-11-30,oops", "2026-11-30,", "2026-11-31,5"])
def test_an_unusable_reading_is_never_left_out_in_silence(run, bad):
    result = run(lines("Date,Usage", used(DAYS[:-1])) + bad)
    assert result.code in (1, 2)
    assert "ine 31" in result.err


def test_daily_volumes_give_overrun(run):
    daily = [12_000, *[9000] * 29]
    result = run(lines("Date,Usage", zip(DAYS, daily, strict=True)), "--contract-demand", 10_000, rate="M4")
    single = priced(Y2026, "2026-11", rate="M4", contract_demand=10_000, daily=daily)
    assert single.overrun_volume > 0
    assert column(result, "total") == [str(single.total)]


@pytest.mark.parametrize("header", ["Deliveries", "Delivery (m³)"])
def test_deliveries_give_balancing_and_the_imbalance_is_carried_on(run, header):
    days = [date(2012, 11, 1) + timedelta(day) for day in range(61)]
    result = run(
        lines(f"Date,Usage,{header},Contract Demand", ((d, 9000, 9500, 10_000) for d in days)), rate="300"
    )
    opening, totals = None, []
    for month, length in (("2012-11", 30), ("2012-12", 31)):
        volumes = {"daily": [9000] * length, "deliveries": [9500] * length, "opening_imbalance": opening}
        single = priced(Y2012, month, rate="300", contract_demand=10_000, **volumes)
        opening, totals = single.closing_imbalance, [*totals, str(single.total)]
    assert column(result, "total") == totals
    assert "0.00" not in column(result, "other_charges")


def test_green_button_may_be_zipped(run):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("usage.xml", green_button(*meter(1, 1, 119, 2, ("2026-11-01", 30 * 86400, 60))))
    assert column(run(content.getvalue()), "volume") == ["169.90108"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (green_button(*meter(1, 0, 72, 0, ("2026-11-01", 3600, 9))), "of gas"),
        (green_button(*meter(1, 1, 128, 0, ("2026-11-01", 30 * 86400, 9))), "not known"),
        (green_button(*meter(1, 1, 42, 0, ("2026-11-01", 30 * 86400, "many"))), "damaged"),
        (green_button(*meter(1, 1, 42, 0))[:-30], "damaged"),
        ("<html><body>Sign in</body></html>", "no Green Button"),
    ],
    ids=count(),
)
def test_unusable_xml(run, content, cause):
    result = run(content)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err
