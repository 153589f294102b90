"""What an audit finds. Amounts are dollars, and their JSON is decimal strings."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.model import Model, Number

Verdict = Literal["agrees", "differs", "not_checked"]
VERDICTS: dict[Verdict, str] = {"agrees": "agrees", "differs": "differs", "not_checked": "not checked"}


class AuditedLine(Model):
    label: str = Field(description="As the file has it.")
    kind: str = Field(description="What the label was taken for, such as gas_supply, tax or other.")
    billed: Number
    expected: Number | None = None
    verdict: Verdict
    difference: Number | None = Field(None, description="Billed less expected, where the line differs.")
    basis: Literal["price", "arithmetic"] | None = Field(None, description="What it was checked against.")
    reason: str | None = Field(None, description="Why it was not checked, or how it was.")
    cause: str | None = Field(None, description="The likely cause of a difference.")


class AuditedBill(Model):
    line: int = Field(description="Its line in the file, or its place in order of date in Green Button.")
    account: str | None = None
    rate: str | None = None
    start: date | None = None
    end: date | None = None
    month: date | None = None
    volume: Number | None = None
    prices: list[str] = Field(default_factory=list, description="The dockets or tables that it was held to.")
    lines: list[AuditedLine]
    notes: list[str] = Field(default_factory=list)

    @property
    def period(self) -> str:
        if self.end:
            return f"{self.start or ''} to {self.end}".strip()
        return f"{self.month:%Y-%m}" if self.month else f"line {self.line}"

    @property
    def differs(self) -> bool:
        return any(line.verdict == "differs" for line in self.lines)

    @property
    @exactly
    def difference(self) -> Decimal:
        return sum((line.difference for line in self.lines if line.difference), Decimal("0.00"))


class Audit(Model):
    """`overcharged` and `undercharged` add up the differences, without the tax on a wrong charge."""

    file: str
    overcharged: Number
    undercharged: Number
    bills: list[AuditedBill]
    notes: list[str] = Field(default_factory=list)

    @property
    def differs(self) -> bool:
        return any(bill.differs for bill in self.bills)

    @exactly
    def html(self) -> str:
        """A page that stands alone, with the money at stake and a plot of billed against expected."""
        from oeb_tariffs.audit.page import audit_html

        return audit_html(self)
