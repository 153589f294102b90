"""Finding cases in the Board's search, and taking the best document of each."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta

from oeb_tariffs.board.downloads import addresses, search, transfer
from oeb_tariffs.board.downloads.choice import Candidate, Kind, candidates, is_followed
from oeb_tariffs.board.downloads.client import SourceDownError, SourceError, StopAskingError, release
from oeb_tariffs.board.downloads.search import Record
from oeb_tariffs.library import Library
from oeb_tariffs.library.sources import kept_as, kept_file
from oeb_tariffs.pipeline.updating.intake import held_for, sha256_of, stands_for
from oeb_tariffs.pipeline.updating.memory import Seen
from oeb_tariffs.pipeline.updating.run import Run
from oeb_tariffs.pipeline.updating.summary import has_order

QUARTER = timedelta(92)
# A document may show in the search some days after the day that it is registered under.
OVERLAP = timedelta(7)
# For any time zone, and whether or not the search takes in the last day named.
AHEAD = timedelta(2)
MOST_DOCUMENTS_DOWN = 3
MOST_RUNS_OWED = 30
SEARCH_TITLE = "The Board's document search"


def first_run_start(today: date) -> date:
    """A quarter ago, or earlier if need be to take in the orders now in force, issued before it began."""
    quarter_began = date(today.year, today.month - (today.month - 1) % 3, 1)
    return min(today - QUARTER, (quarter_began - timedelta(1)).replace(day=1))


@dataclass
class CaseSearch:
    """`cases` are by docket, or by its number for a record with none. `is_whole` is lost with any failure
    that only the same search would make good."""

    run: Run
    cases: dict[str | int, set[Record]] = field(default_factory=dict)
    named: set[str] = field(default_factory=set)
    is_whole: bool = True

    def take_recent(self) -> None:
        memory, result, today = self.run.memory, self.run.result, date.today()
        due = min(memory.searched_to, today) if memory.searched_to else first_run_start(today)
        first = result.since = result.since or (due - OVERLAP if memory.searched_to else due)
        with self._unless_stopped():
            for record in self._found(search.records_between(self.run.client, first, today + AHEAD)):
                if is_followed(record) and (record.day or first) >= first:
                    self.cases.setdefault(next(iter(record.dockets), record.number), set()).add(record)
            for docket in list(memory.owed) if self.is_whole else []:
                self._add_case(docket, None)
            self._take_all()
        # Noted even after a failure, or a first run that fails for weeks would lose its earliest days.
        memory.searched_to = today if self.is_whole and first <= due else due

    def take_named(self, dockets: list[str]) -> None:
        result = self.run.result
        with self._unless_stopped():
            for docket in dockets:
                found = self._add_case(docket, result.since)
                if found == 0:
                    result.unknown_dockets.append(docket)
                elif found and not candidates(self.cases[docket], named=True):
                    when = f" since {result.since}" if result.since else ""
                    result.notes.append(f"{docket} has no gas rate order, draft or application{when}.")
            self._take_all()

    def _add_case(self, docket: str, since: date | None) -> int | None:
        """How many documents the case has, or None if the search failed."""
        failures = len(self.run.result.failures)
        found = self._found(search.records_of(self.run.client, docket), f"The search for {docket}")
        records = [record for record in found if docket in (record.dockets or [docket])]
        wanted = {record for record in records if (record.day or date.max) >= (since or date.min)}
        if len(self.run.result.failures) > failures and not wanted:
            return None
        self.named.add(docket)
        self.cases.setdefault(docket, set()).update(wanted)
        return len(records)

    def _found(self, records: Iterator[Record], title: str = SEARCH_TITLE) -> Iterator[Record]:
        """The pages before a failure still count. They are the newest, so no order is missed for a draft."""
        try:
            yield from records
        except StopAskingError:
            raise
        except SourceError as error:
            self._fail_search(title, error)

    @contextmanager
    def _unless_stopped(self) -> Iterator[None]:
        try:
            yield
        except StopAskingError as error:
            self._fail_search(SEARCH_TITLE, error)

    def _fail_search(self, title: str, error: SourceError) -> None:
        self.is_whole = False
        self.run.fail("search", title, addresses.SEARCH, error)

    def _take_all(self) -> None:
        """Oldest first, so that each tariff is checked against the one before it."""
        chosen = {case: candidates(found, named=case in self.named) for case, found in self.cases.items()}
        down = 0
        for case in sorted(chosen, key=lambda case: [each.record.registered for each in chosen[case]]):
            error = self._take_best(chosen[case], case if isinstance(case, str) else None)
            if isinstance(error, SourceDownError):
                down += 1
            elif chosen[case]:
                down = 0
            if down >= MOST_DOCUMENTS_DOWN:
                raise StopAskingError(f"{down} documents in a row got no answer, so no more were asked for.")

    def _take_best(self, ranked: list[Candidate], docket: str | None) -> SourceError | None:
        """A document that cannot be got is waited for. Only one with no tariff gives way to the next."""
        for candidate in ranked:
            try:
                if self._take(candidate, docket):
                    break
            except StopAskingError:
                raise
            except SourceError as error:
                self._fail_document(candidate.record, docket, error)
                return error
        self.run.memory.owed.pop(docket or "", None)
        return None

    def _take(self, candidate: Candidate, docket: str | None) -> bool:
        """True if the case needs no more of its documents: this one has a tariff, or a better one had."""
        run, record, library = self.run, candidate.record, Library(self.run.result.library)
        key, address = f"record-{record.number}", addresses.document(record.number)
        seen = run.memory.files.get(key)
        if self._is_outranked(candidate, docket, library):
            return True
        if seen and not _is_worth_another_reading(seen, library, named=docket in self.named):
            return seen.outcome != "no_tariff"
        kept = kept_file(seen.sha256, library.folder) if seen else kept_as(f"{key}.pdf", library.folder)
        if run.result.dry_run:
            run.would_take("search", record.title, run.url(address), docket, kept)
            return True
        if kept:
            content = kept.read_bytes()
        else:
            got = transfer.download(run.client, address, record.title, transfer.DOCUMENT, size=record.size)
            assert got, "only a conditional request comes back empty"
            content = got.content
        seen = Seen(
            source="search",
            title=record.title,
            address=run.url(address),
            sha256=sha256_of(content),
            case=docket,
            rank=candidate.rank,
        )
        run.intake.take(key, seen, content, f"{key}.pdf")
        return seen.outcome != "no_tariff"

    def _is_outranked(self, candidate: Candidate, docket: str | None, library: Library) -> bool:
        if candidate.kind <= Kind.DRAFT and has_order(library, docket):
            return True
        return docket is not None and any(
            seen.case == docket and seen.outcome != "no_tariff" and seen.rank and seen.rank > candidate.rank
            for seen in self.run.memory.files.values()
        )

    def _fail_document(self, record: Record, docket: str | None, error: SourceError) -> None:
        """Its case is looked up again by later runs, so that the search by date can move on."""
        owed, notes = self.run.memory.owed, self.run.result.notes
        title = f"{docket}, {record.title}" if docket else record.title
        runs = owed.pop(docket or "", 0) + 1
        if docket and self._was_loaded_by_hand(record, docket):
            notes.append(f"{title}: {error} The order that you loaded stands for it.")
            return
        self.run.fail("search", title, addresses.document(record.number), error)
        if docket is None:
            self.is_whole = False
        elif runs < MOST_RUNS_OWED:
            owed[docket] = runs
        else:
            notes.append(f"{docket} has failed in {runs} runs. From now on, name it to try again.")

    def _was_loaded_by_hand(self, record: Record, docket: str) -> bool:
        """The library has an order for the docket that no run downloaded, issued about when this was."""
        downloaded = {seen.sha256 for seen in self.run.memory.files.values()}
        return any(
            entry.filing.kind == "order"
            and not entry.bundled
            and entry.tariff.document.sha256 not in downloaded
            and (entry.filing.filed or date.max) >= (record.day or date.max) - OVERLAP
            for entry in Library(self.run.result.library).copies(docket)
        )


def _is_worth_another_reading(seen: Seen, library: Library, *, named: bool) -> bool:
    """A new release may read what an older one could not, and naming a case asks for its tariff anew."""
    if not seen.told:
        return False
    if seen.outcome == "no_tariff":
        return seen.release != release()
    return named and not stands_for(seen, held_for(seen, library))
