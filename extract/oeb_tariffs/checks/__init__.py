"""Findings from arithmetic between the parts of a filing."""

from oeb_tariffs.checks.catalogue import CHECKS, Check
from oeb_tariffs.checks.ledger import Ledger
from oeb_tariffs.model import CheckResult, Status, Tariff
from oeb_tariffs.model.checksum import checksum_of

__all__ = ["run_checks"]


def run_checks(tariff: Tariff) -> None:
    """Set a tariff's status, findings, checks, reconciliation and confirmations from what it holds.

    It may be run again after a change. A finding that was accepted stays so while it keeps its id.
    """
    accepted = {finding.id: finding.accepted for finding in tariff.findings}
    tariff.reconciliation = []
    for _, figure in tariff.figures():
        figure.confirmed_by = []
    ledger = Ledger(tariff)
    tariff.checks = [_run(check, ledger, accepted) for check in CHECKS]
    tariff.findings = sorted(ledger.findings, key=lambda finding: finding.severity != "error")
    # A looser check may have let through what an exact one caught.
    in_doubt = {name for finding in tariff.errors for name in finding.figures}
    for _, figure in tariff.figures():
        if figure.id in in_doubt:
            figure.confirmed_by = []
    tariff.status = _status(tariff)
    tariff.checksum = checksum_of(tariff)


def _run(check: Check, ledger: Ledger, accepted: dict[str, str | None]) -> CheckResult:
    earlier = len(ledger.findings)
    ledger.check, ledger.compared = check.name, 0
    check.run(ledger.tariff, ledger)
    findings = ledger.findings[earlier:]
    for finding in findings:
        finding.accepted = accepted.get(finding.id)
    result = CheckResult(
        name=check.name, description=check.description, outcome="passed", compared=ledger.compared
    )
    if any(finding.severity == "error" and finding.accepted is None for finding in findings):
        result.outcome = "failed"
    elif findings:
        result.outcome = "warning"
    elif not ledger.compared:
        result.outcome = "not checked"
    return result


def _status(tariff: Tariff) -> Status:
    if tariff.errors:
        return "failed"
    lines = tariff.papers.revenue_lines if tariff.papers else []
    calculated = {line.rate for line in lines} & {schedule.rate for schedule in tariff.schedules}
    reconciled = {row.rate for row in tariff.reconciliation if row.reconciled}
    return "reconciled" if calculated and calculated == reconciled else "consistent"
