"""Layers that are switched off. pdfium leaves them out of a rendered page, but not out of its text."""

import ctypes
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Contents
from oeb_tariffs.reading.pdf.files import render

RENDER_SCALE = 1
NAME_CHARACTERS = 128


def drop_hidden_layers(page: pdfium.PdfPage, contents: Contents) -> bool:
    """Take out the text of each layer without which the page looks the same. True if there was any."""
    layers = _layers([*contents.text, *contents.forms])
    whole = render(page, 0, RENDER_SCALE) if layers else None
    dropped = False
    for objects in layers:
        _set_active(objects, active=False)
        if render(page, 0, RENDER_SCALE) == whole:
            dropped = True
        else:
            _set_active(objects, active=True)
    return dropped


def _layers(objects: list[int]) -> list[list[int]]:
    layer_of = cache(_layer_of)
    layers: defaultdict[str, list[int]] = defaultdict(list)
    for address, marks in zip(objects, map(calls.mark_count, objects), strict=True):
        # Layers nest, and an object shows only if all of its layers do.
        if names := "/".join(layer_of(calls.mark(address, index)) for index in range(marks)).strip("/"):
            layers[names].append(address)
    return list(layers.values())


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


def _set_active(objects: Iterable[int], *, active: bool) -> None:
    for address in objects:
        raw.FPDFPageObj_SetIsActive(calls.pointer(address), active)
