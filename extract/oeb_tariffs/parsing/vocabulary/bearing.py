"""The words by which a sentence that was not read could change what somebody pays."""

import re

from oeb_tariffs.parsing.patterns import MONTH

_MONEY = (
    r"(?:sur)?charg\w+|pric\w+|rates?|tolls?|fees?|lev(?:y|ies|ied)|tax\w*|[GH]ST|costs?|riders?|premiums?"
    r"|penalt\w+|dollars?|cents?|percent\w*|amounts?|figures?|pay\w*|paid|owe[sd]?|billed|invoiced|collect\w*"
    r"|recover\w*|adjust\w*|assess\w+|contribut\w+|deliver[y]|supply|commodity|transportation|storage|carbon"
)
_QUANTITY = (
    r"m³|cubic|GJ|gigajoules?|therms?|volumes?|volumetric|consumption|usage|blocks?|tiers?|demand|thousands?"
    r"|per (?:day|month|year|annum|meter|bill|account|unit|dwelling)|units?|minimum|maximum|capp?(?:ed)?"
)
_TIME = (
    rf"(?!may\b){MONTH}|(?-i:May)|winter|summer|spring|autumn|season\w*|(?:off-?)?peak|quarter\w*|annual\w*"
    r"|months?|monthly|years?|yearly|daily|until|effective|expir\w+|(?:19|20)\d\d|retroactiv\w+|temporar\w+"
)
_WHO = r"zones?|class(?:es)?|residential|commercial|industrial|seniors?|low-income|First Nations?|eligib\w+"
_CHANGE = (
    r"only|except\w*|exempt\w*|exclu\w+|inclu(?:sive|ded)|unless|notwithstanding|instead|in lieu|credit\w*"
    r"|refund\w*|rebate\w*|waive\w*|discount\w*|free|nil|zero|reduc\w+|increas\w+|decreas\w+|lower\w*|higher"
    r"|rais\w+|rise[sn]?|doubl\w+|twice|hal(?:f|ved?)|add(?:ed|itional|ition)|extra|plus|deduct\w*|subtract\w*"
    r"|multipl\w+|divid\w+|pro-?rat\w+|offset\w*|appl(?:y|ies|ied|icable)|no longer"
    r"|suspend\w*|ceas\w+|defer\w*"
    r"|discontinu\w+|terminat\w+|withdraw\w*|cancel\w*|revok\w+|rescind\w*|void|supersed\w+|replac\w+|closed"
    r"|interim|draft|propos\w+|previous|illustrat\w+|forgiv\w+|frozen|stayed|disregard\w*|erratum|correct\w+"
    r"|borne|absorb\w+|return\w+|reimburs\w+|subsid\w+|hereafter|(?:shown|given|listed) (?:for|above|below)"
)
_BEARS = re.compile(
    rf"[$¢%]|\d\.\d|(?<![\w-])(?:{_MONEY}|{_QUANTITY}|{_TIME}|{_WHO}|{_CHANGE})(?!\w)", re.IGNORECASE
)
# Names of the document itself.
_NAMES = re.compile(r"\brates?\s+(?:schedules?|handbooks?|orders?)|\bthis\s+rider|toll-free", re.IGNORECASE)
_PLAIN_HEADING = re.compile(
    r"(?:(?:monthly )?rates?(?: and charges)?|rate riders"
    r"|(?:rate )?availability|applicability|eligibility):?",
    re.IGNORECASE,
)


def is_plain_heading(text: str) -> bool:
    return bool(_PLAIN_HEADING.fullmatch(text))


def could_bear_on_a_price(text: str) -> bool:
    return bool(_BEARS.search(_NAMES.sub("", text)))
