"""A PDF, a scan or text into one Document."""

from oeb_tariffs.reading.document import Document, Line
from oeb_tariffs.reading.opening import read_document

__all__ = ["Document", "Line", "read_document"]
