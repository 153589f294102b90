"""The likely cause of a difference: other prices, or another volume, that give what was billed."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from oeb_tariffs.audit.explanations import Explanation, explanation
from oeb_tariffs.audit.labels import GAS_SUPPLY
from oeb_tariffs.audit.prices import Prices, in_month
from oeb_tariffs.audit.statements import Statement
from oeb_tariffs.billing import Account, Usage
from oeb_tariffs.billing.values import ONE_DAY, months_later
from oeb_tariffs.errors import TariffError
from oeb_tariffs.library.periods import MONTHS_A_QUARTER, quarter_end
from oeb_tariffs.presentation.names import name_of


def likely_causes(
    statement: Statement,
    account: Account,
    usage: Usage,
    prices: Prices,
    found: Explanation,
    differing: set[str],
) -> dict[str, str]:
    """By kind. Another quarter counts for any line that it explains; another rate must explain all."""
    causes: dict[str, str] = {}
    for cause, other, used, is_for_all in _suspects(account, usage, prices, found, differing):
        with suppress(TariffError):
            tried = explanation(statement, prices.expected(other, used))
            explained = {kind for kind in tried.explained & differing if tried.billed[kind]}
            if not is_for_all or (explained == differing and tried.explained >= found.explained):
                causes = {**dict.fromkeys(explained, cause), **causes}
        if causes.keys() == differing:
            break
    return causes


def _suspects(
    account: Account, usage: Usage, prices: Prices, found: Explanation, differing: set[str]
) -> Iterator[tuple[str, Account, Usage, bool]]:
    first, last = usage.days
    following = quarter_end(last) + ONE_DAY
    this, previous = (months_later(following, -count * MONTHS_A_QUARTER) for count in (1, 2))
    quarters = {previous: f"It has last quarter's price, that from {previous}."}
    if first < this:
        quarters[this] = f"It has the price from {this} for the whole period, which began before."
        earlier = months_later(previous, -MONTHS_A_QUARTER)
        quarters[earlier] = f"It has the price of an earlier quarter, that from {earlier}."
    quarters[following] = f"It has next quarter's price, that from {following}."
    for day, cause in quarters.items():
        yield cause, account, in_month(usage, day), False
    for other in prices.others(account, last):
        yield (
            f"The bill fits Rate {other.rate} in the {name_of(other.rate_zone or '')} zone.",
            other,
            usage,
            True,
        )
    supply = found.matches.get(GAS_SUPPLY)
    if supply and supply.amount and usage.volume and len(differing) > 1 and not found.expected.is_correction:
        volume = Decimal(round(usage.volume * found.billed[GAS_SUPPLY] / supply.amount))
        cause = f"The bill fits a volume of {volume:,f} m³. Check the volume, and any elevation factor."
        yield cause, account, usage.model_copy(update={"volume": volume, "split": None}), True
