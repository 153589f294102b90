"""How much the readers take on, well above any real filing."""

MAX_PDF_MB = 500
MAX_TEXT_MB = 50
MAX_TEXT_LINES = 1_000_000
MAX_LINE_CHARACTERS = 100_000
MAX_PAGES = 10_000
MAX_PAGE_INCHES = 100
MAX_PAGE_CHARACTERS = 200_000
MAX_PAGE_SECONDS = 120
MAX_WORKER_MB = 2048

# Viewers allow this many stray bytes before a PDF's header.
HEAD_BYTES = 1024

REMEDY = "Save only the part with the rates, and use that."
