"""The working papers of a filing."""

from oeb_tariffs.model.base import Model


class WorkingPapers(Model):
    pass
