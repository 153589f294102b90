"""The library: the bundled tariffs and the user's own, by docket and by date."""

import logging
from collections.abc import Callable
from datetime import date
from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.values import day_of, rate_number
from oeb_tariffs.errors import LibraryError, TariffError
from oeb_tariffs.library.entries import Entry, bundled_folder, default_folder, tariff_files
from oeb_tariffs.library.lookup import Dated, InForce, Lookup
from oeb_tariffs.library.periods import Span, first_day, period_of
from oeb_tariffs.model import Filing, Tariff

QUALIFIERS = ("order", "application", "bundled")
YEAR_DAYS = 366

_log = logging.getLogger(__name__)


class Library:
    """The bundled tariffs and those in `folder`, which is the user's data directory by default.

    Files are opened when first needed. The tariffs that come back are shared: copy one before changing it.
    """

    def __init__(self, folder: Path | str | None = None) -> None:
        self.folder = (default_folder() if folder is None else Path(folder)).expanduser()
        self._faults: dict[Path, str] = {}
        self._periods: tuple[int, list[Dated]] | None = None
        self._entries = self._scan(self.folder, bundled=False) + self._scan(bundled_folder(), bundled=True)

    @property
    def problems(self) -> list[str]:
        """A message for each file found unusable so far. `entries` and `timeline` open every file."""
        return list(self._faults.values())

    def get(self, docket: str) -> Tariff:
        """The tariff of a docket, the order before its application.

        'EB-2012-0352:application' names an outranked application, and ':bundled' a replaced bundled copy.
        """
        name, *qualifiers = (part.strip() for part in docket.lower().split(":"))
        if unknown := [word for word in qualifiers if word not in QUALIFIERS]:
            choices = ", ".join(f":{word}" for word in QUALIFIERS)
            raise LibraryError(f"':{unknown[0]}' cannot follow a docket. Use one of {choices}.")
        for entry in self.copies(name):
            if {entry.filing.kind, "bundled" if entry.bundled else "own"} >= set(qualifiers):
                for fault in self._faults_of(name):
                    _log.warning("Warning: %s Using %s in its place.", fault, entry.path)
                return entry.tariff
        raise LibraryError(self._absent(docket, name))

    def copies(self, docket: str) -> list[Entry]:
        """The usable files of one docket, the one that counts first."""
        named = [entry for entry in self._entries if entry.filing.docket.upper() == docket.upper()]
        return sorted(filter(self._opens, named), key=lambda entry: entry.rank, reverse=True)

    @exactly
    def in_force(
        self, day: date | str, *, rate: str | None = None, rate_zone: str | None = None, nearest: bool = False
    ) -> InForce:
        """The tariff that was billed on a day. In a gap, `nearest` takes the closest and notes it."""
        day, rate = day_of(day, "The day"), rate and rate_number(rate)
        # Opening the files for the day first lets a bundled copy stand in for a damaged one.
        for entry, period in self._dated():
            if period.days_from(day) == 0:
                self._opens(entry)
        try:
            return Lookup(self._dated(), self._opens, self._outline, day, rate, rate_zone).answer(nearest)
        except LibraryError as refusal:
            raise LibraryError(" ".join([str(refusal), *self.problems])) from None

    def timeline(self) -> list[Span]:
        """Every dated tariff, earliest first. An application is left out once its order is held."""
        return self._timeline(lambda entry: entry.tariff)

    def timeline_of_rate(self, rate: str) -> list[Span]:
        """The same in less time, with tariffs that may hold only the figures of one rate."""
        return self._timeline(lambda entry: entry.excerpt(rate_number(rate)))

    def _timeline(self, read: Callable[[Entry], Tariff]) -> list[Span]:
        tariffs = self._each(read)
        orders = {entry.filing.docket.upper() for entry in tariffs if entry.filing.kind == "order"}
        return [
            Span(tariffs[entry], *period)
            for entry, period in _with_periods(list(tariffs))
            if entry.filing.kind != "application" or entry.filing.docket.upper() not in orders
        ]

    def entries(self) -> list[Entry]:
        """Every usable file, earliest first, the outranked ones too."""
        return list(self._each(lambda entry: entry.tariff))

    def outlines(self) -> dict[Entry, Tariff]:
        """The same files in less time, each with a tariff that may lack its figures."""
        return self._each(lambda entry: entry.outline)

    def _each(self, read: Callable[[Entry], Tariff]) -> dict[Entry, Tariff]:
        by_date = sorted(self._entries, key=lambda e: (first_day(e.filing) or date.max, not e.rank[0]))
        return {entry: tariff for entry in by_date if (tariff := self._tried(entry, read))}

    def scanned(self) -> list[Entry]:
        """Every file whose dates could be read, in no order, and without opening it."""
        return list(self._entries)

    def following(self, filing: Filing) -> list[Entry]:
        """The filings of the year after one: those that might quote its rates."""
        start = first_day(filing) or date.max
        near = [entry for entry, period in self._dated() if 0 <= (period.start - start).days <= YEAR_DAYS]
        return list(filter(self._opens, near))

    def _dated(self) -> list[Dated]:
        """Worked out again only when a file has been found unusable."""
        known, faults = self._periods, len(self._faults)
        if known is None or known[0] != faults:
            usable = [entry for entry in self._entries if entry.path not in self._faults]
            known = self._periods = faults, _with_periods(usable)
        return known[1]

    def _scan(self, folder: Path, *, bundled: bool) -> list[Entry]:
        entries = []
        for path in tariff_files(folder):
            try:
                entry = Entry(path, bundled)
                _ = entry.filing
                entries.append(entry)
            except TariffError as error:
                self._faults[path] = str(error)
        return entries

    def _opens(self, entry: Entry) -> bool:
        return self._tried(entry, lambda entry: entry.tariff) is not None

    def _outline(self, entry: Entry) -> Tariff | None:
        return self._tried(entry, lambda entry: entry.outline)

    def _tried(self, entry: Entry, read: Callable[[Entry], Tariff]) -> Tariff | None:
        if entry.path not in self._faults:
            try:
                return read(entry)
            except TariffError as error:
                self._faults[entry.path] = str(error)
        return None

    def _faults_of(self, docket: str) -> list[str]:
        """A damaged file may have only its name left to tell its docket."""
        named = {entry.path for entry in self._entries if entry.filing.docket.lower() == docket}
        return [
            fault
            for path, fault in self._faults.copy().items()
            if path in named or path.name.lower().startswith(f"{docket}.")
        ]

    def _absent(self, docket: str, name: str) -> str:
        if damaged := self._faults_of(name):
            return damaged[0]
        held = sorted({entry.filing.docket for entry in self._entries if entry.path not in self._faults})
        return (
            f"The library has no {docket}. It holds {', '.join(held) or 'nothing'}. "
            "Add a filing with `oeb-tariffs load`."
        )


def _with_periods(entries: list[Entry]) -> list[Dated]:
    """The first copy of each filing, which is the user's where there is one, with its period."""
    copies: dict[tuple[str, str], Entry] = {}
    for entry in sorted(entries, key=lambda entry: entry.bundled):
        copies.setdefault(entry.key, entry)
    filings = [entry.filing for entry in copies.values()]
    periods = ((entry, period_of(entry.filing, filings)) for entry in copies.values())
    return sorted((Dated(entry, period) for entry, period in periods if period), key=lambda d: d.period)
