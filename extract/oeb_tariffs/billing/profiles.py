"""A typical home's year, as the Board's bill calculator has it."""

from decimal import Decimal
from itertools import accumulate, pairwise

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.values import YEARLY, exact, keyword, trimmed
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import zone_covers
from oeb_tariffs.words import either

LITRE = Decimal("0.001")
# m³ from January to December, from the Board's GasBillData.xml of April 2026.
_PROFILES = {
    "egd": (419, 404, 354, 252, 158, 69, 51, 54, 58, 91, 174, 316),
    "union_north": (384, 328, 284, 170, 102, 52, 44, 48, 80, 133, 232, 344),
    "union_south": (385, 403, 332, 200, 114, 64, 48, 46, 48, 106, 158, 295),
    "epcor_aylmer": (315, 260, 218, 165, 80, 47, 36, 38, 52, 105, 180, 285),
    "epcor_south_bruce": (352, 368, 303, 183, 104, 58, 44, 42, 44, 96, 145, 269),
}


@exactly
def typical_volumes(
    annual: Decimal | int | str | None = None, *, rate_zone: str | None = None, first_month: int = 1
) -> list[Decimal]:
    """Twelve volumes from `first_month` on, scaled to sum exactly to `annual` if that is given."""
    named = keyword(rate_zone or "egd")
    profile = next((volumes for zone, volumes in _PROFILES.items() if zone_covers(zone, named)), None)
    if profile is None:
        raise BillingError(
            f"The Board has no typical home for the rate zone {rate_zone!r}. "
            f"Give twelve --volumes, or --rate-zone {either(_PROFILES)}."
        )
    if not 1 <= first_month <= len(profile):
        raise BillingError(f"The first month must be from 1 to 12, not {first_month}.")
    total = Decimal(sum(profile)) if annual is None else exact(annual, "--annual-volume", YEARLY)
    # Rounding the running total, and not each month, keeps the sum exact.
    running = [min((total * so_far / sum(profile)).quantize(LITRE), total) for so_far in accumulate(profile)]
    volumes = [trimmed(after - before) for before, after in pairwise([Decimal(0), *running[:-1], total])]
    return volumes[first_month - 1 :] + volumes[: first_month - 1]
