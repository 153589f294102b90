"""Doubts on the bills of each real filing, read with only the wording and tariffs of those before it.

usage: python benchmarks/false_alarms.py [-v]      (-v prints the doubts on each residential bill)
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from oeb_tariffs import Account, Tariff, TariffError, Usage, bill, open_tariff
from oeb_tariffs.model import Doubt
from oeb_tariffs.parsing.handbook import parse
from oeb_tariffs.pipeline.witness import examine
from oeb_tariffs.reading import read_document

SHARED = Path(__file__).resolve().parents[2] / "shared"


def doubts_by_bill(tariff: Tariff) -> Iterator[tuple[bool, list[Doubt]]]:
    """One bill for each schedule in the tariff's first month, and whether it is for homes."""
    for schedule in tariff.schedules:
        zone = min((f.rate_zone for f in schedule.charges if f.rate_zone), default=schedule.rate_zone)
        account = Account(rate=schedule.rate, rate_zone=zone, contract_demand=40000)
        try:
            priced = bill(tariff, account, Usage(volume=200, month=f"{tariff.filing.effective:%Y-%m}"))
        except TariffError:
            # A negotiated or storage rate needs a contract's terms.
            continue
        yield schedule.customers == "residential", priced.doubts


def main() -> None:
    known: dict[str | None, set[str]] = defaultdict(set)
    earlier = [open_tariff(path) for path in sorted(SHARED.glob("oeb/GasBillData-*.xml"))]
    print("filing", "bills", "with a doubt", "doubts a bill", "residential", "not of wording", sep="\t")
    for path in sorted(SHARED.glob("filings/**/*.txt"), key=lambda path: path.name):
        document = read_document(path)
        whole = parse(document, known=())
        layout = whole.tariff.filing.layout
        tariff = parse(document, known[layout]).tariff
        examine(tariff, sorted(earlier, key=lambda each: str(each.filing.effective), reverse=True))
        bills = list(doubts_by_bill(tariff))
        counts = [len(doubts) for _, doubts in bills]
        homes = [doubt for is_home, doubts in bills if is_home for doubt in doubts]
        quoting = {finding.id for finding in tariff.findings if finding.quote}
        others = sum(doubt.finding not in quoting for _, doubts in bills for doubt in doubts)
        has_homes = any(is_home for is_home, _ in bills)
        row = (
            len(bills),
            sum(map(bool, counts)),
            f"{mean(counts):.1f}",
            len(homes) if has_homes else "",
            others,
        )
        print(path.stem, *row, sep="\t")
        for doubt in homes if "-v" in sys.argv else ():
            print("   ", doubt.message)
        earlier.append(whole.tariff.model_copy(update={"findings": []}))
        for each in (each for sheet in whole.wording.values() for each in sheet):
            known[layout] |= {each.fingerprint, *each.words}


if __name__ == "__main__":
    main()
