"""Enbridge's Rate Handbook, from 2006 to today: boxed titles and footers, and riders as sheets."""

import re

from oeb_tariffs.parsing.layouts.description import Layout, RiderSheets, Zone
from oeb_tariffs.parsing.layouts.enbridge import columns, labels, sentences, sheets
from oeb_tariffs.parsing.patterns import wording

_EGD_RATES = [cue.rate for cue in sheets.BOXES.rates]

LAYOUT = Layout(
    name="enbridge",
    recognised_by=wording(
        r"Enbridge|(?-i:EGD\b|Union (?:North|South)|RATE NUMBER|RIDER :|BOARD ORDER :|OEB Order|Handbook \d)",
    ),
    utilities={
        "Enbridge Gas Distribution Inc.": wording("Enbridge Gas Distribution"),
        "Enbridge Gas Inc.": wording("Enbridge Gas (?:Inc|Customers)"),
        "Union Gas Limited": wording("Application by Union Gas"),
    },
    zones=(
        Zone(
            "egd",
            wording(r"\bEGD\b"),
            _EGD_RATES,
            services=("sales", "buy_sell", "western_t", "ontario_t", "dawn_t"),
        ),
        Zone("union_north", wording("Union North"), ("01", "10", "20", "25", "100")),
        Zone("union_south", wording("Union South"), ("M1", "M2", "M4", "M5"), re.compile("[A-Z]")),
    ),
    zone_heading="AVAILABILITY",
    any_zone=re.compile(r"the\s+((?:[A-Z]\w{1,20}\s+){1,3}?)Rate\s+Zone"),
    page_cue=wording(
        r"(?-i:RATE NUMBER|RATE :|RIDER :|APPLICABILITY|BOARD ORDER :|OEB Order)|Handbook \d|Rate Class"
        r"|Minimum Annual Volume as determined"
    ),
    boxes=sheets.BOXES,
    riders=RiderSheets(
        cues=sheets.RIDERS,
        labels=labels.RIDER_LABELS,
        class_labels=labels.CLASS_ROW_LABELS,
        zone_heading=re.compile(r"(?:EGD|Union\s+\w+)\s+Rate\s+(?:Class|Zones?)"),
        heading_words="egd union north south east west",
        zone_columns=columns.ZONE_COLUMNS,
        service_charges=labels.SERVICE_CHARGES,
    ),
    labels=labels.SCHEDULE_LABELS,
    by_label_and_unit=labels.BY_LABEL_AND_UNIT,
    parts=labels.PART_HEADINGS,
    columns=columns.COLUMN_SETS,
    fees=sentences.FEES,
    terms=sentences.TERMS,
    general_terms=[sentences.LEAST_ANNUAL_VOLUME],
    seasons=sentences.SEASONS,
    negotiable=sentences.NEGOTIABLE,
    rate_change={"last_day": wording("calendar month which includes the last day of the billing month")},
    seen_only_in_old_form=sorted(set(_EGD_RATES) - {"1", "6", "100", "110", "115", "145", "170"}),
)
