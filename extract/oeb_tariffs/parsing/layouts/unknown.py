"""What a document is read as when it is in no known layout: only what the engine knows by itself."""

from oeb_tariffs.parsing.layouts.description import UNKNOWN, Layout, Zone
from oeb_tariffs.parsing.patterns import NEVER, wording

PLAIN = Layout(
    name=UNKNOWN,
    recognised_by=NEVER,
    utilities={},
    zones=[Zone(UNKNOWN, NEVER)],
    page_cue=wording(r"\d\)? (?:¢|cents) (?:/|per) (?:m|cubic)"),
)
