"""What a tariff records of its review."""

from oeb_tariffs.model.base import Model


class Review(Model):
    reviewer: str | None = None
