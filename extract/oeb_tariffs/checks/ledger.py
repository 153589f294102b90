"""Where a check records what agreed and what did not."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.billing.values import places
from oeb_tariffs.checks.rounding import Estimate, rounded, rounded_up
from oeb_tariffs.model import Confirmation, Figure, Finding, Scope, Severity, Sheet, Source, Tariff
from oeb_tariffs.model.identity import slug
from oeb_tariffs.words import in_words


class Side(NamedTuple):
    """One side of a comparison, and where it is printed."""

    value: object
    source: Source | None = None

    @property
    def text(self) -> str:
        return f"{self.value:f}" if isinstance(self.value, Decimal) else str(self.value)


@dataclass
class Ledger:
    """The checks take turns with one ledger, so a later one can see what the earlier ones settled."""

    tariff: Tariff
    check: str = ""
    compared: int = 0
    findings: list[Finding] = field(default_factory=list)
    faulted: set[str] = field(default_factory=set)
    # Figures that a sum confirms only to within its rounding.
    approximate: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._sheets = {figure.id: sheet for sheet, figure in self.tariff.figures()}
        self._zoned = len({schedule.rate_zone for schedule in self.tariff.schedules}) > 1

    def sheet_name(self, sheet: Sheet) -> str:
        zone = sheet.rate_zone if self._zoned else None
        return f"{sheet.name} ({in_words(zone)})" if zone else sheet.name

    def title(self, figure: Figure) -> str:
        return f"{self.sheet_name(self._sheets[figure.id])} {figure.title}"

    def name(self, figure: Figure) -> str:
        return f"{self.title(figure)} [{figure.id}]"

    def any_faulted(self, figures: Iterable[Figure]) -> bool:
        return any(figure.id in self.faulted for figure in figures)

    def agree(self, figures: Iterable[Figure] = (), detail: str = "", source: Source | None = None) -> None:
        """Count a comparison that held. It confirms the figures given."""
        self.compared += 1
        self.confirm(figures, detail, source)

    def confirm(self, figures: Iterable[Figure], detail: str, source: Source | None) -> None:
        """A figure keeps the first confirmation from each check."""
        for figure in figures:
            if all(confirmation.check != self.check for confirmation in figure.confirmed_by):
                figure.confirmed_by.append(Confirmation(check=self.check, detail=detail, source=source))

    def fault(
        self,
        severity: Severity,
        subject: str,
        message: str,
        figures: Sequence[Figure] = (),
        *,
        expected: Side | None = None,
        found: Side | None = None,
        tolerance: Decimal = Decimal(0),
        source: Source | None = None,
        doubt: bool = False,
        bears_on: Sequence[Scope] = (),
        absent: Sequence[Figure] = (),
        quote: str | None = None,
        key: str | None = None,
    ) -> None:
        """Record a finding. `subject` makes its id, so it holds nothing that depends on the typesetting.

        Every error is a doubt. A warning is one if it could change a bill.
        """
        self.compared += 1
        if severity == "error":
            self.faulted.update(figure.id for figure in figures)
        self.findings.append(
            Finding(
                id=self._new_id(subject),
                check=self.check,
                severity=severity,
                message=message,
                figures=[figure.id for figure in figures],
                expected=expected.text if expected else None,
                found=found.text if found else None,
                tolerance=f"{tolerance:f}" if expected and found else None,
                expected_source=expected.source if expected else None,
                found_source=found.source if found else source or (figures[0].source if figures else None),
                doubt=doubt or severity == "error" or None,
                bears_on=list(bears_on) or None,
                absent=list(absent) or None,
                quote=quote,
                key=key,
            )
        )

    def follows(
        self,
        figure: Figure,
        result: Estimate,
        working: str,
        operands: Sequence[Figure],
    ) -> None:
        """The filing says that `figure` is the result of a formula: it must be, or else within rounding."""
        if figure.value is None:
            return
        expected = rounded(result.value, places(figure.value))
        if figure.value == expected:
            self.agree(
                [figure, *operands], f"{self.title(figure)} is {expected}, and {working} = {expected}."
            )
            return
        within = result.allows(figure.value)
        self.fault(
            "warning" if within else "error",
            figure.id,
            f"{self.name(figure)} is {figure.value}, but {working} = {expected}."
            + (" Rounding can explain the difference." if within else ""),
            [figure, *operands],
            expected=Side(expected, operands[0].source),
            found=Side(figure.value, figure.source),
            tolerance=rounded_up(result.tolerance(figure.value), places(figure.value) + 1),
        )

    def _new_id(self, subject: str) -> str:
        plain = "/".join([self.check, *(slug(part) for part in subject.split("/"))])
        taken = {finding.id for finding in self.findings}
        numbered = (f"{plain}~{number}" for number in range(2, len(taken) + 3))
        return plain if plain not in taken else next(name for name in numbered if name not in taken)


def scope_of(sheet: Sheet, component: str | None = None) -> list[Scope]:
    return [Scope(rate_zone=sheet.rate_zone, sheet=sheet.name, component=component)]


def signed_sum(numbers: Iterable[Decimal]) -> str:
    return " + ".join(f"{number:f}" for number in numbers).replace("+ -", "- ")
