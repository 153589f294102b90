"""Self-contained HTML from templates. Everything is escaped, and the page may load nothing."""

import base64
import hashlib
from collections.abc import Sequence
from importlib.metadata import version

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from oeb_tariffs.model.units import unit_symbol
from oeb_tariffs.presentation import names
from oeb_tariffs.words import capitalised, counted, listed, long_date

_MINUS = "−"


def render(package: str, template: str, *, script: Sequence[str] = (), **context: object) -> str:
    """A template of `package`, which may extend those here. `script` names the only code allowed to run."""
    loader = ChoiceLoader([PackageLoader(package), PackageLoader("oeb_tariffs.presentation")])
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(
        name=names.name_of,
        label=names.label_of,
        title_of=names.sheet_title,
        sentence=capitalised,
        date=long_date,
        period=names.period,
        listed=listed,
        counted=counted,
        unit=unit_symbol,
        number=lambda value: names.number(value).replace("-", _MINUS),
        signed=lambda value: names.signed(value).replace("-", _MINUS),
        percent=lambda value: names.percent(value).replace("-", _MINUS),
    )
    code = "\n".join(loader.get_source(environment, name)[0] for name in script)
    digest = base64.b64encode(hashlib.sha256(code.encode()).digest()).decode()
    return environment.get_template(template).render(
        script=code, script_digest=digest, version=version("oeb-tariffs"), **context
    )
