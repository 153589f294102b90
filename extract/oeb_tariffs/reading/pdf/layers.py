"""Layers and forms. Either may be switched off, and pdfium then leaves it out of a rendering only."""

import ctypes
from collections import defaultdict
from functools import cache
from itertools import compress, repeat
from typing import Any

from pypdfium2 import raw

from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Contents
from oeb_tariffs.reading.pdf.runs import Run

NAME_CHARACTERS = 128


def switched_together(runs: list[Run], contents: Contents) -> list[list[Run]]:
    """The runs in each form and in each layer. Layers nest, and a run shows only if all of its own do."""
    objects = [run.objects[0] for run in runs]
    depths = list(map(calls.mark_count, objects))
    layer_of = cache(_layer_of)
    layers: defaultdict[int, set[str]] = defaultdict(set)
    for depth in range(max(depths, default=0)):
        marked = list(compress(objects, map(depth.__lt__, depths)))
        for address, name in zip(marked, map(layer_of, map(calls.mark, marked, repeat(depth))), strict=True):
            if name:
                layers[address].add(name)
    groups: defaultdict[object, list[Run]] = defaultdict(list)
    for run, address in zip(runs, objects, strict=True) if layers or contents.forms else ():
        form = contents.forms.get(address)
        if form or address in layers:
            groups[form and form.address, frozenset(layers.get(address, ()))].append(run)
    return list(groups.values())


def _layer_of(address: int) -> str:
    """The layer that a mark puts its content in. Most marks are for other things, such as tags."""
    mark = ctypes.cast(address, raw.FPDF_PAGEOBJECTMARK)
    if _string(raw.FPDFPageObjMark_GetName, mark) != "OC":
        return ""
    return _string(raw.FPDFPageObjMark_GetParamStringValue, mark, b"Name") or str(address)


def _string(getter: Any, *arguments: Any) -> str:
    buffer = (ctypes.c_ushort * NAME_CHARACTERS)()
    getter(*arguments, buffer, ctypes.sizeof(buffer), ctypes.c_ulong())
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
