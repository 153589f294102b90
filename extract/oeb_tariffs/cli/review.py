"""`oeb-tariffs review` and `decisions`."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from oeb_tariffs.cli.common import (
    TARIFF_HELP,
    JsonOption,
    LibraryOption,
    OutputOption,
    PasswordOption,
    emit,
    emit_json,
    progress,
    say,
)
from oeb_tariffs.errors import TariffError
from oeb_tariffs.words import counted, listed

if TYPE_CHECKING:
    from oeb_tariffs.library.decisions import Decisions
    from oeb_tariffs.review.decisions import Decision


class Action(StrEnum):
    LIST = "list"
    WITHDRAW = "withdraw"
    IMPORT = "import"


def review(
    reference: Annotated[str, typer.Argument(metavar="FILING", help=TARIFF_HELP)],
    output: OutputOption = None,
    sign_off: Annotated[
        str | None, typer.Option(metavar="NAME", help="Write no template, but sign a loaded docket off.")
    ] = None,
    password: PasswordOption = None,
    library: LibraryOption = None,
) -> None:
    """Write a corrections file to fill in, with an excerpt for each open doubt."""
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.reviewing import filing_of, open_for_review

    held = Library(library)
    if sign_off is not None:
        _sign_off(reference, sign_off.strip(), output, held.folder)
        return
    from oeb_tariffs.report.form import load_command, saved_name
    from oeb_tariffs.report.worksheet import worksheet

    if output and output.is_file():
        raise TariffError(f"{output} exists, and may hold your answers. Name another file, or delete it.")
    with progress() as advance:
        result = open_for_review(reference, held, password=password, progress=advance)
    tariff = result.tariff
    command = load_command(reference, output or saved_name(tariff), library)
    emit(worksheet(tariff, filing_of(tariff, reference, held), command, password), output)
    for remark in result.remarks:
        say(remark)
    doubts = counted(len(tariff.doubts), "open doubt")
    say(f"{tariff.filing.docket}: {doubts}." + (f" Wrote {output}." if output else ""))


def _sign_off(docket: str, reviewer: str, output: Path | None, folder: Path) -> None:
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.library import Library
    from oeb_tariffs.pipeline.references import is_docket
    from oeb_tariffs.pipeline.reviewing import sign_off

    if output or not reviewer or not is_docket(docket):
        raise TariffError(
            'Load the filing, then give its docket and a name alone: review DOCKET --sign-off "Rates desk".'
        )
    tariff = sign_off(docket, Library(folder), reviewer, date.today())
    still = f", with {counted(len(tariff.doubts), 'doubt')} still open" if tariff.doubts else ""
    print_lines([f"{tariff.filing.docket}: {tariff.sign_off_remark}{still}."])


def decisions(
    action: Annotated[Action, typer.Argument(help="What to do.")] = Action.LIST,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID|PATH]...", help="Ids to withdraw, or files and folders to import."),
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Let an imported decision overrule one of your own.")
    ] = False,
    as_json: JsonOption = False,
    library: LibraryOption = None,
) -> None:
    """List, withdraw or import the decisions that carry forward to later filings."""
    from oeb_tariffs.cli.text.layout import print_lines
    from oeb_tariffs.library import Library
    from oeb_tariffs.library.admission import require_own_folder
    from oeb_tariffs.library.decisions import Decisions

    if bool(names) == (action == Action.LIST) or (as_json and names):
        raise TariffError(
            "Write `decisions [--json]`, `decisions withdraw ID...` or `decisions import PATH...`."
        )
    folder = Library(library).folder
    store = Decisions(folder)
    for problem in store.problems:
        say(f"Warning: {problem}")
    held = sorted(store.held.values(), key=lambda d: (d.docket, d.quote, d.sheet or ""))
    if names:
        require_own_folder(folder)
        withdrawing = action == Action.WITHDRAW
        print_lines(
            _withdraw(store, names, folder) if withdrawing else _import(store, names, folder, replace)
        )
    elif as_json:
        emit_json([{"id": d.id, "verdict": d.verdict, **d.model_dump(mode="json")} for d in held])
    else:
        print_lines(line for decision in held for line in _lines(decision))
        print_lines([f"{counted(len(held), 'decision')} in {store.folder}"])


def _lines(decision: "Decision") -> Iterator[str]:
    by = f" by {decision.reviewer}" if decision.reviewer else ""
    yield f"{decision.id}  {decision.sheet or 'The filing'}: '{decision.quote}'"
    yield f"  Decided: {decision.verdict}. {decision.reason}"
    yield f"  From {decision.docket}{by}" + (f" on {decision.date}" if decision.date else "")


def _withdraw(store: "Decisions", names: list[str], folder: Path) -> list[str]:
    from oeb_tariffs.library import Library

    if unknown := [name for name in names if name not in store.held]:
        raise TariffError(f"There is no decision {listed(unknown)}. `oeb-tariffs decisions` gives the ids.")
    store.withdraw(names)
    reviews = ((entry.filing.docket, entry.tariff.review) for entry in Library(folder).entries())
    users = [docket for docket, made in reviews if made and any(d.id in names for d in made.decisions)]
    lines = [f"Withdrew {counted(len(set(names)), 'decision')}."]
    again = f"`oeb-tariffs load {' '.join(users)}` opens those doubts again."
    return [*lines, f"{listed(users)} used what was withdrawn: {again}"] if users else lines


def _import(store: "Decisions", names: list[str], folder: Path, replace: bool) -> list[str]:
    """All are read and compared before any is kept."""
    from oeb_tariffs.library import Library
    from oeb_tariffs.library.decisions import decision_files, read_decision
    from oeb_tariffs.pipeline.reviewing import settled_by

    given = [read_decision(path) for name in names for path in decision_files(Path(name))]
    if not given:
        raise TariffError(f"There is no decision in {listed(names)}. Name a library or its decisions folder.")
    held, new = store.held, []
    for decision in given:
        known = held.get(decision.id)
        if known and known.row != decision.row and not replace:
            raise TariffError(
                f"{decision.title} says '{decision.verdict}' against your '{known.verdict}'. "
                "Nothing was imported. Give --replace to take theirs."
            )
        if known is None or known.row != decision.row:
            held[decision.id] = decision
            new.append(decision)
    for decision in new:
        store.keep(decision)
    imported = f"Imported {counted(len(new), 'decision')}; {len(given) - len(new)} already held."
    return [imported, *settled_by(new, Library(folder))]
