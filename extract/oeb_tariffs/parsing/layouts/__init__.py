"""One description for each family of documents. A module here with a `LAYOUT` is found by itself."""

import pkgutil
from importlib import import_module

from oeb_tariffs.parsing.layouts.description import Layout


def all_layouts() -> list[Layout]:
    modules = (import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    return [module.LAYOUT for module in modules if hasattr(module, "LAYOUT")]


def layouts_for(text: str) -> list[Layout]:
    """Those that a document may be in, the likeliest first: one utility's filing may mention another."""
    signs = {layout: len(layout.recognised_by.findall(text)) for layout in all_layouts()}
    return sorted((layout for layout, count in signs.items() if count), key=lambda layout: -signs[layout])
