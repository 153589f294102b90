"""The working papers of a filing."""

from oeb_tariffs.model import Filing
from oeb_tariffs.model.papers import WorkingPapers
from oeb_tariffs.reading.document import Document


def holds_papers(page_text: str) -> bool:
    return False


def parse_papers(document: Document, filing: Filing) -> WorkingPapers | None:
    return None
