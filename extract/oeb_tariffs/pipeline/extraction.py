"""A filing in, a checked tariff out."""

from pathlib import Path

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.model import Tariff
from oeb_tariffs.parsing.handbook import needs_positions, parse, parse_tariff
from oeb_tariffs.pipeline.witness import consult
from oeb_tariffs.progress import Progress
from oeb_tariffs.reading import read_document


@exactly
def extract(
    path: Path | str,
    *,
    password: str | None = None,
    second_reading: bool = False,
    corrections: Path | str | None = None,
    progress: Progress | None = None,
) -> Tariff:
    """Read and check a filing, PDF or text. A failed check is no exception: see `Tariff.status`.

    `progress` is called with a task's name, the steps done and the steps in all.
    """
    path = Path(path)
    document = read_document(path, password=password, detailed=needs_positions, progress=progress)
    tariff = parse_tariff(document)
    if second_reading and tariff.document.format == "pdf":
        from oeb_tariffs.pipeline.second_reading import add_second_reading

        add_second_reading(tariff, path, content=document.content, password=password, progress=progress)
    consult(tariff)
    if corrections is not None:
        from oeb_tariffs.review.corrections import apply_corrections

        apply_corrections(tariff, Path(corrections))
    return tariff


@exactly
def wording_of(path: Path | str, *, password: str | None = None) -> dict[str, list[str]]:
    """The sentences of each sheet, by its key, in the order of the fingerprints in `Sheet.wording`."""
    document = read_document(Path(path), password=password, detailed=needs_positions)
    return {key: [each.text for each in found] for key, found in parse(document).wording.items()}
