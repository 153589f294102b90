"""Helpers for tests that damage a tariff and look at what the checks say."""

from decimal import Decimal

from oeb_tariffs.checks import run_checks


def figure(tariff, figure_id):
    return next(figure for _, figure in tariff.figures() if figure.id == figure_id)


def change(tariff, figure_id, value):
    figure(tariff, figure_id).value = Decimal(value)


def drop(tariff, prefix):
    """Remove the figures whose ids begin so."""
    assert any(figure.id.startswith(prefix) for _, figure in tariff.figures())
    for sheet in tariff.sheets:
        sheet.charges = [charge for charge in sheet.charges if not charge.id.startswith(prefix)]


def new_findings(tariff, damage):
    """Run the checks before and after `damage()`, and return what they newly find."""
    run_checks(tariff)
    before = {finding.message for finding in tariff.findings}
    damage()
    run_checks(tariff)
    return [finding for finding in tariff.findings if finding.message not in before]


def verdicts(findings):
    return {(finding.check, finding.severity) for finding in findings}
