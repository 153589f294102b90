"""One description for each family of documents. A module here with a `LAYOUT` is found by itself."""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from oeb_tariffs.parsing.layouts.description import Layout


def all_layouts() -> list[Layout]:
    modules = (import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    return [module.LAYOUT for module in modules if hasattr(module, "LAYOUT")]


def layouts_for(text: str) -> list[Layout]:
    """Those that a document may be in, the likeliest first: one utility's filing may mention another."""
    signs = {layout: len(layout.recognised_by.findall(text)) for layout in all_layouts()}
    return sorted((layout for layout, count in signs.items() if count), key=lambda layout: -signs[layout])


def wording_file(layout_name: str) -> Path:
    return Path(__file__).with_name("wording") / f"{layout_name}.txt"


@cache
def known_wording(layout: Layout) -> frozenset[str]:
    """The fingerprints of the wording in the layout's bundled filings, all of which has been read."""
    path = wording_file(layout.name)
    return frozenset(path.read_text(encoding="ascii").split() if path.exists() else ())
