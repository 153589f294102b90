"""The page from which an analyst signs a tariff off."""

from oeb_tariffs.report.page import report_html

__all__ = ["report_html"]
