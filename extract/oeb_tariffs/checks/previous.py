"""The previous rates that a filing's working papers print."""

from oeb_tariffs.model import Tariff


def previous_tariff(tariff: Tariff) -> Tariff | None:
    return None
