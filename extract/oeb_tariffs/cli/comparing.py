"""What `diff` and `history` share: the profile's options and the choice of output."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from oeb_tariffs.cli.common import PIPED_WIDTH, console, emit
from oeb_tariffs.cli.options import values_by_name
from oeb_tariffs.errors import TariffError

if TYPE_CHECKING:
    from rich.console import RenderableType

    from oeb_tariffs.diff import Profile

Format = TypeVar("Format", bound=StrEnum)
_SUFFIXES = {"md": "markdown", "htm": "html", "txt": "text", "": "text"}

AnnualVolume = Annotated[
    str | None, typer.Option(metavar="M3", help="Your year's volume, spread as the Board's typical home's.")
]
Volumes = Annotated[str | None, typer.Option(metavar="M3,M3,...", help="Your twelve volumes, from January.")]


def profile_of(
    annual_volume: str | None,
    volumes: str | None,
    service: str | None,
    demand: str | None,
    option: str | None,
    negotiated: list[str] | None,
) -> "Profile":
    from oeb_tariffs.diff import Profile

    monthly = None if volumes is None else volumes.replace(",", " ").split()
    return Profile(
        annual_volume, monthly, service, demand, option, values_by_name(negotiated, "--negotiated")
    )


def chosen_format(formats: type[Format], named: Format | None, as_json: bool, output: Path | None) -> Format:
    if as_json and named not in (None, "json"):
        raise TariffError(f"Give --json or --format {named}, not both.")
    if as_json or named:
        return named or formats("json")
    suffix = output.suffix[1:].lower() if output else ""
    try:
        return formats(_SUFFIXES.get(suffix, suffix))
    except ValueError:
        raise TariffError(
            f"The name {output} does not say which format to write. Give --format: {', '.join(formats)}."
        ) from None


def print_tables(tables: Callable[[int], Iterable["RenderableType"]], output: Path | None) -> None:
    """`tables` takes the width. Only a terminal gets colours, and a line's padding."""
    from rich.console import Console

    screen = console()
    if output is None and screen.is_terminal:
        screen.print(*tables(screen.width), sep="\n")
        return
    plain = Console(width=PIPED_WIDTH, color_system=None, markup=False, highlight=False, emoji=False)
    with plain.capture() as captured:
        plain.print(*tables(PIPED_WIDTH), sep="\n")
    emit("".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()), output)
