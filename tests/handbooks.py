"""Small handbooks for the parser's tests, and today's handbook typeset as a PDF."""

import re

from oeb_tariffs.parsing.handbook import parse_tariff
from oeb_tariffs.reading import read_document

FOOTER = """
Effective April 1, 2031
Implemented April 1, 2031
OEB Order EB-2031-0042
Supersedes EB-2030-0317 Rate Schedule effective January 1, 2031.
Page 1 of 1
"""

HOME_ROWS = """
Monthly Customer Charge\t$31.05
Delivery Charge
For the first 40 m³ per month\t15.1111 ¢/m³
For all over 40 m³ per month\t14.2222 ¢/m³
Gas Supply Transportation Charge (if applicable)\t6.3333 ¢/m³
Gas Supply Commodity Charge (if applicable)\t11.4444 ¢/m³
"""


def schedule(rows=HOME_ROWS, title="1 RESIDENTIAL SERVICE", zone="EGD", who="For homes."):
    head = f"RATE:\n{title}\nAVAILABILITY\nIn the {zone} Rate Zone.\nAPPLICABILITY\n{who}\n"
    return f"{head}MONTHLY RATES AND CHARGES\n{rows}{FOOTER}"


def rider(title, rows):
    return f"RIDER:\n{title}\n{rows}{FOOTER}"


def parse(folder, *sheets):
    path = folder / "handbook.txt"
    path.write_text("\n".join(sheets), encoding="utf-8")
    return parse_tariff(read_document(path))


def other_notes(tariff):
    """The notes, but for those on the wording that a test made up."""
    return [note for note in tariff.notes if note.quote is None]


def values(tariff, prefix=""):
    """Each figure's value as printed, by what its id has after the prefix."""
    return {
        figure.id.removeprefix(prefix): figure.value if figure.value is None else str(figure.value)
        for _, figure in tariff.figures()
        if figure.id.startswith(prefix)
    }


_CELL = r"(?:\(?\$?[\d,]*\d\.\d+\)?|-)(?: (?:¢/m³(?:/d)?|\$/GJ|/m³))?"
_ROW = re.compile(rf"(.*?)((?: {_CELL})+)")
_HEADINGS = {
    "Union Union": "\tUnion\tUnion",
    "North West North East": "\tNorth West\tNorth East",
    "Western Ontario Dawn": "\t\tWestern\tOntario\tDawn",
    "Sales Transportation Transportation Transportation": "\tSales" + "\tTransportation" * 3,
    "Sales Transportation Sales Transportation": "\tSales\tTransportation" * 2,
    "Union North West Union North East": "\tUnion North West\t\tUnion North East\t",
    "Federal Facility": "\tFederal\tFacility",
}
# Which of four columns a gas cost part fills, by how many figures it has.
_PART_CELLS = {"Commodity": {1: "x...", 2: "x.x."}, "Transportation": {2: "xx.."}}


def in_columns(page):
    """A page of today's plain text with its column positions put back, and its footnote marks raised."""
    lines = []
    for line in page.strip().splitlines():
        row = _ROW.fullmatch(line)
        if row and len(re.findall(r"Rate \w?\d", line)) < 2:
            label, cells = row[1], re.findall(_CELL, row[2])
            part = re.search(r"Gas Supply (\w+) Charge$", label)
            if part and "GAS COST" in page and not label.startswith("Rate M"):
                spread, figures = _PART_CELLS.get(part[1], {}).get(len(cells)), iter(cells)
                cells = [next(figures) if mark == "x" else "" for mark in spread] if spread else cells
            if label.endswith(" (1)") and cells != ["-"]:
                label, cells[0] = label.removesuffix(" (1)"), f"{cells[0]}^1"
            line = "\t".join([label, *cells])
        lines.append(re.sub(r"(?<=[a-z]) \((\d)\)(?=\t|$)", r"^\1", _HEADINGS.get(line, line)))
    return lines
