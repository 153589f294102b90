"""Optical character recognition, for pages whose text layer is missing or useless."""

from oeb_tariffs.reading.ocr.engine import obstacle

__all__ = ["obstacle"]
