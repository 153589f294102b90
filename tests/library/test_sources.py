"""Source files kept in the library."""

import hashlib
from datetime import UTC, datetime, timedelta

from library_support import feed_text, snapshot
from oeb_tariffs import Library, load
from oeb_tariffs.library.sources import keep_source, kept_source, origin_of
from support import bundled

FEED = feed_text().encode()


def keep(folder, name="feed.xml", address="https://example.invalid/feed"):
    return keep_source(FEED, folder, name=name, address=address)


def test_a_kept_file_has_its_address_time_and_hash(own_library):
    path = keep(own_library)
    origin = origin_of(path)
    assert path.read_bytes() == FEED
    assert (origin.address, origin.sha256) == (
        "https://example.invalid/feed",
        hashlib.sha256(FEED).hexdigest(),
    )
    assert datetime.now(UTC) - datetime.fromisoformat(origin.retrieved) < timedelta(minutes=5)


def test_a_tariff_finds_the_file_it_was_read_from_and_no_other(own_library):
    path = keep(own_library)
    load(path, own_library)
    library = Library(own_library)
    assert kept_source(library.get("FEED-2031-01-01"), own_library) == path
    assert kept_source(bundled("EB-2007-0701"), own_library) is None
    assert library.problems == []


def test_the_same_content_is_kept_once(own_library):
    path = keep(own_library)
    before = snapshot(own_library)
    assert keep(own_library, "other.xml", "elsewhere") == path
    assert snapshot(own_library) == before


def test_a_changed_file_is_no_evidence_until_it_is_kept_again(own_library):
    path = keep(own_library)
    (loaded,) = load(path, own_library)
    path.write_bytes(FEED.replace(b"30.50", b"31.50"))
    assert kept_source(loaded.tariff, own_library) is None
    keep(own_library)
    assert kept_source(loaded.tariff, own_library).read_bytes() == FEED


def test_a_name_cannot_leave_the_folder(own_library):
    assert keep(own_library, "../..\\up one.XML").parent == own_library / "sources"
