"""A dated store of validated tariffs, and which of them applies when."""

from oeb_tariffs.library.entries import file_name
from oeb_tariffs.library.lookup import InForce
from oeb_tariffs.library.periods import Span
from oeb_tariffs.library.store import Library

__all__ = ["InForce", "Library", "Span", "file_name"]
