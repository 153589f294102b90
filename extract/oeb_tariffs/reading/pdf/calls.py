"""pdfium's functions called for many glyphs or objects at once.

Some producers make an object of every glyph. With plain addresses for pointers and `map` for the loop,
a call costs a fraction of what pypdfium2's own bindings do.
"""

import ctypes
from array import array
from collections.abc import Iterable, Sequence
from itertools import count, repeat
from typing import Any

from pypdfium2 import raw


def _plain(function: Any) -> Any:
    def bare(kind: Any) -> Any:
        return ctypes.c_void_p if hasattr(kind, "contents") else kind

    return ctypes.cast(function, ctypes.CFUNCTYPE(bare(function.restype), *map(bare, function.argtypes)))


code = _plain(raw.FPDFText_GetUnicode)
is_unmapped = _plain(raw.FPDFText_HasUnicodeMapError)
text_object = _plain(raw.FPDFText_GetTextObject)
origin = _plain(raw.FPDFText_GetCharOrigin)
loose_box = _plain(raw.FPDFText_GetLooseCharBox)
matrix = _plain(raw.FPDFText_GetMatrix)
font_size = _plain(raw.FPDFText_GetFontSize)
fill_colour = _plain(raw.FPDFText_GetFillColor)
render_mode = _plain(raw.FPDFTextObj_GetTextRenderMode)
page_object = _plain(raw.FPDFPage_GetObject)
form_object = _plain(raw.FPDFFormObj_GetObject)
object_kind = _plain(raw.FPDFPageObj_GetType)
mark_count = _plain(raw.FPDFPageObj_CountMarks)
mark = _plain(raw.FPDFPageObj_GetMark)


def address(pointer: Any) -> int:
    return ctypes.addressof(pointer.contents)


def pointer(object_address: int) -> Any:
    return ctypes.cast(object_address, raw.FPDF_PAGEOBJECT)


def returned(function: Any, owner: Any, indexes: Iterable[int]) -> list[Any]:
    """What `function(owner, index)` returns for each index."""
    return list(map(function, repeat(address(owner)), indexes))


def written(
    function: Any, owner: Any, indexes: Sequence[int], typecode: str, fields: int
) -> list["array[Any]"]:
    """A column for each value that `function` writes, whether to one structure or to a pointer each."""
    values = array(typecode, [0]) * (fields * len(indexes))
    start, size = values.buffer_info()[0], values.itemsize
    targets = [count(start + size * field, size * fields) for field in range(len(function.argtypes) - 2)]
    list(map(function, repeat(address(owner)), indexes, *targets))
    return [values[field::fields] for field in range(fields)]
