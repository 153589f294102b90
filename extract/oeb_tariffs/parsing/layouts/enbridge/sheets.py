"""How to know a schedule or rider: by its title or, where the title box is lost, by its wording."""

import re

from oeb_tariffs.model import RiderKind
from oeb_tariffs.parsing.layouts.description import Boxes, RateCue, RiderCue
from oeb_tariffs.parsing.patterns import wording


def _rate(rate: str, title: str, cue: str) -> RateCue:
    return RateCue(rate, title, wording(cue))


# No cue rests on a figure.
_EGD_RATES = (
    _rate("1", "RESIDENTIAL SERVICE", r"residential building"),
    _rate("6", "GENERAL SERVICE", r"non-? residential purposes"),
    _rate("9", "CONTAINER SERVICE", r"pressurized containers"),
    _rate("100", "FIRM CONTRACT SERVICE", r"to be delivered at a specified maximum daily"),
    _rate("110", "LARGE VOLUME LOAD FACTOR SERVICE", r"times a specified maximum daily"),
    _rate("115", "LARGE VOLUME LOAD FACTOR SERVICE", r"times a specified maximum daily"),
    _rate(
        "125",
        "EXTRA LARGE FIRM DISTRIBUTION SERVICE",
        r"Billing Contract Demand|daily volume \(Contract Demand\)",
    ),
    _rate(
        "135",
        "SEASONAL FIRM SERVICE",
        r"annual supply of (?:natural )?gas of not less than [\d,]+ (?:cubic|m³)",
    ),
    _rate("145", "INTERRUPTIBLE SERVICE", r"interruption of gas service as ordered"),
    _rate("170", "LARGE INTERRUPTIBLE SERVICE", r"minimum annual volume of .{0,160}total interruption"),
    _rate("200", "WHOLESALE SERVICE", r"any Distributor"),
    _rate(
        "300", "DISTRIBUTION SERVICE", r"transportation to a single Terminal Location of a specified maximum"
    ),
    _rate("305", "INTERRUPTIBLE TRANSPORTATION SERVICE", r"does not have the capacity"),
    _rate("310", "LOAD BALANCING SERVICE", r"for load balancing purposes"),
    _rate("315", "GAS STORAGE SERVICE", r"receive from storage|No-? Notice Storage"),
    _rate("316", "GAS STORAGE SERVICE AT DAWN", r"delivery service from Dawn"),
    _rate("320", "BACKSTOPPING SERVICE", r"has been interrupted prior"),
    _rate("325", "TRANSMISSION, COMPRESSION AND POOL STORAGE SERVICE", r"Compression Service Agreement"),
    _rate("330", "TRANSMISSION AND COMPRESSION AND POOL STORAGE", r"Storage Contract"),
    _rate("331", "TECUMSEH TRANSMISSION SERVICE", r"Tecumseh"),
)


def _rider(kind: RiderKind, title: str, letter: str | None = None, cue: str | None = None) -> RiderCue:
    return RiderCue(kind, wording(title), letter, wording(cue) if cue else None)


RIDERS = (
    _rider("buy_sell_service", r"buy / sell", "B", r"Gas Purchase Agreement"),
    _rider(
        "transportation_service",
        r"transportation service|direct purchase",
        "A",
        r"Gas Transportation Agreement",
    ),
    _rider("gas_cost_adjustment", r"gas (?:cost|inventory) adjustment", "C", r"gas sold or deliv"),
    _rider("periodic_contribution", r"periodic", "D", r"periodic (?:distribution|contribution)"),
    _rider("deferral_clearance", r"deferral|variance account"),
    _rider(
        "revenue_adjustment",
        r"revenue adjustment",
        "E",
        r"applicable to (?:billed )?volumes|Bundled Services",
    ),
    _rider("elevation_factors", r"atmospheric pressure|elevation", "F", r"elevation factor"),
    _rider(
        "service_charges", r"service charges", "G", r"New Account (?:Or Activation|Charge)|\(excluding [GH]ST"
    ),
    _rider("balancing_service", r"balancing service", "H", r"Gas Delivery Agreement|title transfer"),
    _rider("expansion_surcharge", r"system expansion"),
    _rider("carbon_charges", r"carbon"),
)

BOXES = Boxes(
    logo="ENBRIDGE",
    opening_heading=wording(r"(?:APPLICABILITY|AVAILABILITY)(?: AND CHARACTER OF SERVICE)? :?", re.NOFLAG),
    rate_opening=wording(r"To any (?:Applicant|Distributor)\b", re.NOFLAG),
    rider_opening=wording(
        r"This rider (?:is applicable|applies)|The following (?:adjustment|elevation factors|atmospheric)"
    ),
    closing=wording(r"To apply to bills|This rate schedule is effective"),
    outside=wording(
        r"APPENDIX\b|(?i:Supporting Documentation$|Rate Rider Summary|Appendix \W?[A-Z]\W?$)"
        r"|DOCUMENTATION FOR|SUMMARY OF|DETAILED REVENUE|ANNUAL BILL COMPARISON|PART [IV]+\b.{0,40}$"
        r"|(?:UNIT )?RATES? AND TYPE OF",
        re.NOFLAG,
    ),
    rider_tables={
        "elevation_factors": wording(r"Zone Elevation Factor"),
        "service_charges": wording(r"Rate \(excluding [GH]ST|New Account Or Activation"),
        "revenue_adjustment": wording(r"Bundled Services(?!:)", re.NOFLAG),
        None: wording(r"Rate Class Sales Service"),
    },
    rates=_EGD_RATES,
)
