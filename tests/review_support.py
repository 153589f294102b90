"""Made-up handbooks for one quarter after another, and corrections to them."""

import json

import tomlkit

from handbooks import HOME_ROWS, schedule
from oeb_tariffs import Library

LEVY = "Municipal Access Levy\t0.2500 ¢/m³\n"
LEVY_ID = "egd/rate-1/other/municipal-access-levy"
WAIVER = "The Municipal Access Levy is waived for Customers in the City of Toronto.\n"
WINTER = "The Gas Supply Transportation Charge applies from December to March only.\n"
REASON = "As the order says."
# HOME_ROWS at 200 m³: 31.05 + (40 × 15.1111 + 160 × 14.2222) ¢ + 200 × 6.3333 ¢ + 200 × 11.4444 ¢.
PLAIN_BILL = "95.41"
DOCKETS = ["EB-2031-0042", "EB-2031-0142", "EB-2031-0242"]
MONTHS = ["January", "April", "July", "October"]


def handbook(folder, quarter, extra="", *, rows=HOME_ROWS, general=None):
    """Rate 1 with more lines, from April, July or October 2031. `general` gives Rate 6 and its own."""
    text = schedule(rows + extra)
    if general is not None:
        text += "\n" + schedule(HOME_ROWS + general, "6 GENERAL SERVICE", who="For non-residential purposes.")
    text = text.replace("April", MONTHS[quarter + 1]).replace("January", MONTHS[quarter])
    path = folder / f"quarter-{quarter}.txt"
    path.write_text(text.replace(DOCKETS[0], DOCKETS[quarter]), encoding="utf-8")
    return path


def corrections(folder, **entries):
    """Each entry gets a reason, unless it has one."""
    listed = {kind: held for kind, held in entries.items() if isinstance(held, list)}
    reasoned = {kind: [{"reason": REASON} | entry for entry in held] for kind, held in listed.items()}
    path = folder / "corrections.toml"
    path.write_text(tomlkit.dumps(entries | reasoned), encoding="utf-8")
    return path


def held(quarter):
    return Library().get(DOCKETS[quarter])


def quoting(tariff, words):
    """The one open doubt with these words in its message."""
    (doubt,) = (doubt for doubt in tariff.doubts if words in doubt.message + (doubt.quote or ""))
    return doubt


def billed(cli, quarter, *options, rate="1"):
    """The subtotal and the doubts of 200 m³ in the quarter's first month, from the library."""
    month = f"2031-{4 + 3 * quarter:02}"
    bill = json.loads(cli("bill", "--rate", rate, "--volume", 200, "--month", month, "--json", *options).out)
    return bill["subtotal"], [doubt["message"] for doubt in bill["doubts"]]
