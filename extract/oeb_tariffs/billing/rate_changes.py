"""The rule for a period in which the rates change, and what a bill says of it."""

from datetime import date
from typing import Literal, NamedTuple

from oeb_tariffs.billing.terms import Terms
from oeb_tariffs.model import zone_covers
from oeb_tariffs.model.tariff import RateChange

_DOES = {
    "split": "A period in which the rates change is split on that day",
    "last_day": "The whole period takes the rates of its last day",
    "bill_date": "The whole period takes the rates in force when the bill is rendered",
}
# The handbooks of Enbridge Gas Distribution, which merged on this day, state the last-day rule.
_MERGER = date(2019, 1, 1)
_OTHER_RULE = {"split": "last_day", "last_day": "split", "bill_date": "split"}


class Rule(NamedTuple):
    name: RateChange
    source: Literal["tariff", "option", "attested", "unrecorded", "assumed"]

    @property
    def is_known(self) -> bool:
        return self.source not in ("unrecorded", "assumed")

    def note(self, terms: Terms) -> str:
        reason = {
            "tariff": f"as {terms.tariff.filing.docket} states.",
            "option": "as --rate-change asks.",
            "attested": "as on the utility's bills.",
            "unrecorded": (
                "as the handbooks of its time state. This tariff's file does not record its own rule: "
                "extract it again, or give --rate-change split for the other."
            ),
            "assumed": (
                f"though no such bill has been seen for {terms.schedule.name} in {terms.rate_zone}. "
                f"--rate-change {_OTHER_RULE[self.name]} gives the other rule."
            ),
        }
        return f"{_DOES[self.name]}, {reason[self.source]}"


def rule_of(terms: Terms) -> Rule:
    filing = terms.tariff.filing
    if stated := filing.rate_change:
        return Rule(stated, "tariff")
    if asked := terms.account.rate_change:
        return Rule(asked, "option")
    # The Board's feed states no rule, and EPCOR's orders do.
    if zone_covers("epcor", terms.rate_zone):
        return Rule("bill_date", "assumed")
    # Version 1 of the format recorded neither the layout nor the rule.
    is_unrecorded = filing.layout is None and filing.kind != "feed"
    if is_unrecorded and terms.rate_zone == "egd" and filing.effective and filing.effective < _MERGER:
        return Rule("last_day", "unrecorded")
    is_contract = bool(terms.schedule.charges_of("demand"))
    return Rule("split", "attested" if is_split_attested(terms.rate_zone, is_contract) else "assumed")


def is_split_attested(rate_zone: str, is_contract_rate: bool) -> bool:
    """Whether real bills across a change have been seen to be split."""
    return rate_zone == "union_south" or (rate_zone == "egd" and is_contract_rate)
