"""Pricing a spreadsheet of accounts and periods, a batch of rows at a time."""

from oeb_tariffs.usage.pricing import Defaults
from oeb_tariffs.usage.run import Summary, UsageFile, priced_batches

__all__ = ["Defaults", "Summary", "UsageFile", "priced_batches"]
