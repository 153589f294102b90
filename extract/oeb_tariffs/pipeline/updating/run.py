"""One run, which goes on past a source that fails and tells of everything at its end."""

from dataclasses import dataclass
from pathlib import Path

from oeb_tariffs.board.downloads import transfer
from oeb_tariffs.board.downloads.client import Client, SourceError
from oeb_tariffs.library import Library
from oeb_tariffs.pipeline.updating.intake import Intake, sha256_of
from oeb_tariffs.pipeline.updating.memory import Memory, Seen, SourceName
from oeb_tariffs.pipeline.updating.result import Arrival, Failure, Update
from oeb_tariffs.pipeline.updating.summary import arrival_of


@dataclass
class Run:
    client: Client
    intake: Intake
    memory: Memory
    result: Update

    def take_current(self, source: SourceName, title: str, address: str, form: transfer.Form) -> None:
        """A file whose address stays the same while its content changes."""
        conditions, url = self.memory.conditions.get(source, {}), self.url(address)
        try:
            if self.result.dry_run and form is not transfer.FEED:
                if transfer.has_changed(self.client, address, title, form, conditions):
                    self.would_take(source, title, url)
                return
            got = transfer.download(self.client, address, title, form, conditions=conditions)
        except SourceError as error:
            self.fail(source, title, address, error)
            return
        if got is None:
            return
        seen = Seen(source=source, title=title, address=url, sha256=sha256_of(got.content))
        key = f"{source}.{seen.sha256}"
        self.memory.conditions[source] = got.conditions
        if key not in self.memory.files and self.result.dry_run:
            self.would_take(source, title, url)
        elif key not in self.memory.files:
            self.intake.take(key, seen, got.content, source + form.suffix)

    def sum_up(self, named: list[str]) -> None:
        """A run for `named` cases is not troubled with what earlier runs left of others."""
        library = Library(self.result.library)
        for seen in self.memory.files.values():
            if seen.told and (seen.settled or (named and seen.case not in named)):
                continue
            arrival = arrival_of(seen, library)
            if not seen.told:
                self.result.arrived.append(arrival)
            elif arrival.needs_person:
                self.result.waiting.append(arrival)
            seen.told, seen.settled = True, not arrival.needs_person
        if not self.result.dry_run:
            self.memory.save(library.folder)

    def would_take(
        self, source: SourceName, title: str, url: str, docket: str | None = None, kept: Path | None = None
    ) -> None:
        arrival = Arrival(source=source, title=title, address=url, outcome="to_download", docket=docket)
        if kept:
            arrival.outcome, arrival.path = "to_load", kept
        self.result.arrived.append(arrival)

    def fail(self, source: SourceName, title: str, address: str, error: SourceError) -> None:
        failure = Failure(source=source, title=title, address=self.url(address), message=str(error))
        self.result.failures.append(failure)

    def url(self, address: str) -> str:
        return str(self.client.addresses.of(address))
