"""Getting what is new from the Board and from Enbridge, and loading it."""

import re
from collections.abc import Iterable
from contextlib import closing, nullcontext
from datetime import date
from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.billing.values import day_of
from oeb_tariffs.board.downloads import addresses, transfer
from oeb_tariffs.board.downloads.client import Client
from oeb_tariffs.errors import TariffError
from oeb_tariffs.library import Library
from oeb_tariffs.library.admission import require_own_folder
from oeb_tariffs.pipeline.updating.cases import CaseSearch
from oeb_tariffs.pipeline.updating.intake import Intake
from oeb_tariffs.pipeline.updating.memory import one_run_at_a_time, recall
from oeb_tariffs.pipeline.updating.result import Update
from oeb_tariffs.pipeline.updating.run import Run
from oeb_tariffs.progress import Progress

LONGEST_TIMEOUT = 3600


@exactly
def update(
    dockets: str | Iterable[str] = (),
    folder: Path | str | None = None,
    *,
    since: date | str | None = None,
    dry_run: bool = False,
    base_url: str | None = None,
    timeout: float | None = None,
    second_reading: bool = True,
    progress: Progress | None = None,
) -> Update:
    """Download what is new, or the cases named, and load it into the library in `folder`.

    A source that fails is no exception: see `Update.failures`.
    """
    named = list(dict.fromkeys(map(_docket, [dockets] if isinstance(dockets, str) else dockets)))
    first = None if since is None else _past_day(since)
    if timeout is not None and not 0 < timeout <= LONGEST_TIMEOUT:
        raise TariffError(f"--timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds, not {timeout}.")
    library, progress = Library(folder).folder, progress or (lambda *_: None)
    require_own_folder(library)
    client = Client(addresses.Addresses(base_url), timeout, progress)
    with closing(client), nullcontext() if dry_run else one_run_at_a_time(library, progress):
        memory, notes = recall(library)
        result = Update(library=library, dry_run=dry_run, since=first, notes=notes)
        run = Run(client, Intake(library, memory, second_reading, progress), memory, result)
        if not dry_run:
            run.intake.finish_earlier_runs()
        if named:
            CaseSearch(run).take_named(named)
        else:
            run.take_current("feed", "The Board's feed", addresses.FEED, transfer.FEED)
            run.take_current("handbook", "Enbridge's current handbook", addresses.HANDBOOK, transfer.HANDBOOK)
            CaseSearch(run).take_recent()
        run.sum_up(named)
    return result


def _docket(text: str) -> str:
    if found := re.fullmatch(r"([A-Z]{2}-\d{4})-(\d{1,4})", str(text).strip().upper(), re.ASCII):
        return f"{found[1]}-{found[2]:0>4}"
    raise TariffError(f"{text!r} is not a docket such as EB-2026-0225. A file is for `oeb-tariffs load`.")


def _past_day(since: date | str) -> date:
    day = day_of(since, "--since")
    if day > date.today():
        raise TariffError(f"--since {day} is in the future. Give today or an earlier day.")
    return day
