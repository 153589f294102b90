"""pdfium's functions called for many glyphs or objects at once.

Some producers make an object of every glyph. With plain addresses for pointers and `map` for the loop,
a call costs a fraction of what pypdfium2's own bindings do. Like pdfium, none of this is thread-safe.
"""

import ctypes
from array import array
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import repeat
from typing import Any

from pypdfium2 import raw

CHUNK = 256


def _bare(kind: Any) -> Any:
    return ctypes.c_void_p if hasattr(kind, "contents") else kind


def _by_address(function: Any) -> Any:
    return ctypes.cast(function, ctypes.PYFUNCTYPE(_bare(function.restype), *map(_bare, function.argtypes)))


def _by_index(function: Any) -> Any:
    """For `returned` and `written`, whose arguments need no conversion."""
    return ctypes.cast(function, ctypes.PYFUNCTYPE(_bare(function.restype)))


code = _by_index(raw.FPDFText_GetUnicode)
is_unmapped = _by_index(raw.FPDFText_HasUnicodeMapError)
is_generated = _by_index(raw.FPDFText_IsGenerated)
text_object = _by_index(raw.FPDFText_GetTextObject)
font_size = _by_index(raw.FPDFText_GetFontSize)
page_object = _by_index(raw.FPDFPage_GetObject)
form_object = _by_index(raw.FPDFFormObj_GetObject)

# Each with the type and number of the values that it writes, and how many pointers it takes for them.
Writer = tuple[Any, Any, int, int]
origin: Writer = _by_index(raw.FPDFText_GetCharOrigin), ctypes.c_double, 2, 2
tight_box: Writer = _by_index(raw.FPDFText_GetCharBox), ctypes.c_double, 4, 4
loose_box: Writer = _by_index(raw.FPDFText_GetLooseCharBox), ctypes.c_float, 4, 1
matrix: Writer = _by_index(raw.FPDFText_GetMatrix), ctypes.c_float, 6, 1
fill_colour: Writer = _by_index(raw.FPDFText_GetFillColor), ctypes.c_uint, 4, 4

render_mode = _by_address(raw.FPDFTextObj_GetTextRenderMode)
font = _by_address(raw.FPDFTextObj_GetFont)
object_kind = _by_address(raw.FPDFPageObj_GetType)
is_transparent = _by_address(raw.FPDFPageObj_HasTransparency)
clip = _by_address(raw.FPDFPageObj_GetClipPath)
clip_paths = _by_address(raw.FPDFClipPath_CountPaths)
segments = _by_address(raw.FPDFPath_CountSegments)
mark_count = _by_address(raw.FPDFPageObj_CountMarks)
mark = _by_address(raw.FPDFPageObj_GetMark)
_set_active = _by_address(raw.FPDFPageObj_SetIsActive)
_get_bounds = _by_address(raw.FPDFPageObj_GetBounds)
_edges = (ctypes.c_float * 4)()
_edge_addresses = [ctypes.addressof(_edges) + ctypes.sizeof(ctypes.c_float) * edge for edge in range(4)]


def pointer(object_address: int) -> Any:
    return ctypes.cast(object_address, raw.FPDF_PAGEOBJECT)


def bounds(object_address: int) -> tuple[float, float, float, float]:
    """In the space of the form that holds the object."""
    _get_bounds(object_address, *_edge_addresses)
    left, bottom, right, top = _edges[:]
    return left, bottom, right, top


def set_active(objects: Iterable[int], *, active: bool) -> None:
    """An object that is switched off is neither rendered nor among the page's text."""
    list(map(_set_active, objects, repeat(active)))


def returned(function: Any, owner: Any, indexes: Iterable[int]) -> list[Any]:
    """What `function(owner, index)` returns for each index."""
    return list(map(function, repeat(ctypes.byref(owner.contents)), indexes))


def written(writer: Writer, owner: Any, indexes: Sequence[int]) -> list["array[Any]"]:
    """A column for each value that the function writes."""
    function, kind, fields, pointers = writer
    scratch, view, targets = _scratch(kind, fields, pointers)
    values = array(kind._type_)
    for start in range(0, len(indexes), CHUNK):
        ctypes.memset(scratch, 0, ctypes.sizeof(scratch))
        chunk = indexes[start : start + CHUNK]
        list(map(function, repeat(ctypes.byref(owner.contents)), chunk, *targets))
        values.frombytes(view[: values.itemsize * fields * len(chunk)])
    return [values[field::fields] for field in range(fields)]


@cache
def _scratch(kind: Any, fields: int, pointers: int) -> tuple[Any, memoryview, list[list[Any]]]:
    scratch, size = (kind * (CHUNK * fields))(), ctypes.sizeof(kind)
    targets = [
        [ctypes.byref(scratch, size * (row * fields + field)) for row in range(CHUNK)]
        for field in range(pointers)
    ]
    return scratch, memoryview(scratch).cast("B"), targets
