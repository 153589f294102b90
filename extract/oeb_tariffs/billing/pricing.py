"""The price of a quantity under one figure. Bills and revenue checks both go through here."""

from decimal import Decimal

from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure
from oeb_tariffs.model.units import DOLLARS_PER_UNIT


def price(figure: Figure, quantity: Decimal) -> Decimal:
    """Unrounded dollars for a quantity of the figure's basis. A credit is negative."""
    if figure.value is None or figure.unit not in DOLLARS_PER_UNIT:
        raise BillingError(f"The filing prints no price for {figure.title}.")
    amount = figure.value * DOLLARS_PER_UNIT[figure.unit] * quantity
    return -amount if figure.credit else amount
