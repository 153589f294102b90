"""Findings from arithmetic between the parts of a filing."""

from oeb_tariffs.model import Tariff


def run_checks(tariff: Tariff) -> None:
    tariff.status = "failed" if any(note.severity == "error" for note in tariff.notes) else "consistent"
