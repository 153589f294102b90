"""A tariff as JSON text, and back."""

import json
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from oeb_tariffs.arithmetic import exactly
from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import read_text, write_atomically
from oeb_tariffs.model.tariff import FORMAT_VERSION, Tariff

MAX_TARIFF_MB = 100
LINE_WIDTH = 160
_REMEDY = "Extract it again from its filing."


def tariff_json(tariff: Tariff) -> str:
    """The same tariff gives the same bytes. Short objects keep to one line, which reads well in git."""
    return _laid_out(tariff.model_dump(mode="json", exclude_none=True), "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    flat = json.dumps(value, ensure_ascii=False)
    if len(flat) <= LINE_WIDTH or not isinstance(value, dict | list):
        return flat
    inner = indent + " "
    if isinstance(value, list):
        items = [inner + _laid_out(item, inner) for item in value]
        return "[\n" + ",\n".join(items) + f"\n{indent}]"
    items = [
        f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items() if item != []
    ]
    return "{\n" + ",\n".join(items) + f"\n{indent}}}"


@exactly
def write_tariff(tariff: Tariff, path: Path | str) -> None:
    """Write a tariff's JSON. The file appears whole or not at all."""
    write_atomically(Path(path), tariff_json(tariff))


def read_tariff(path: Path | str) -> Tariff:
    """Open a tariff's JSON."""
    return validate_tariff(read_tariff_data(Path(path)), Path(path))


def read_tariff_data(path: Path) -> dict[str, Any]:
    """A tariff file's JSON, checked only for its format version."""
    try:
        data = json.loads(read_text(path, MAX_TARIFF_MB))
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(f"{path} is corrupt: it is not valid JSON ({error}). {_REMEDY}") from error
    version = data.get("format_version") if isinstance(data, dict) else None
    if version is None:
        raise UnreadableFileError(
            f"{path} is not a tariff: it has no format_version. Make one with `oeb-tariffs extract`."
        )
    if not isinstance(version, int):
        raise UnreadableFileError(f"{path} is corrupt at format_version: it is not a whole number. {_REMEDY}")
    if version > FORMAT_VERSION:
        raise UnreadableFileError(
            f"{path} is in tariff format version {version}, newer than the {FORMAT_VERSION} "
            "that this release reads. Upgrade oeb-tariffs."
        )
    return dict(data)


def validate_tariff(data: dict[str, Any], path: Path) -> Tariff:
    try:
        return Tariff.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(str(part) for part in first["loc"])
        raise UnreadableFileError(f"{path} is corrupt at {where}: {first['msg']}. {_REMEDY}") from error


def tariff_schema() -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Tariff.model_json_schema()}
    return json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
