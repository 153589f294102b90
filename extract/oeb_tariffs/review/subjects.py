"""What a finding is about: its figures, its sheet, and whether it questions a label or a wording."""

from oeb_tariffs.model import Figure, Finding, Schedule, Scope, Sheet, Source, Tariff, zones_overlap


def figures_of(tariff: Tariff, finding: Finding) -> list[Figure]:
    held = {figure.id: figure for _, figure in tariff.figures()} if finding.figures else {}
    return [held[name] for name in finding.figures if name in held]


def sheet_of(tariff: Tariff, finding: Finding) -> Sheet | None:
    """None for a finding about the filing as a whole."""
    named = [sheet for sheet, figure in tariff.figures() if figure.id in finding.figures[:1]]
    scoped = [
        sheet
        for sheet in tariff.sheets
        for scope in finding.bears_on or ()
        if _is_named_by(scope, sheet) and zones_overlap(scope.rate_zone, sheet.rate_zone)
    ]
    sheets = named or scoped
    # One name can stand in two zones: the finding is on the last of them to begin before it.
    found = _position(finding.found_source)
    begun = [sheet for sheet in sheets if found and _position(sheet.source) <= found]
    return max(begun, key=lambda sheet: _position(sheet.source)) if begun else next(iter(sheets), None)


def _is_named_by(scope: Scope, sheet: Sheet) -> bool:
    if scope.sheet is None:
        return isinstance(sheet, Schedule) and scope.rate_class == sheet.rate
    return scope.sheet == sheet.name


def _position(source: Source | None) -> tuple[int, ...]:
    return tuple(number for number in (source.page, source.line) if number) if source else ()


def is_about_label(finding: Finding) -> bool:
    """Whether it asks what an unfamiliar row is, or whether a row's words were rightly understood."""
    is_understood = finding.check == "inferred" and finding.key is not None
    return (finding.check == "claimed" or is_understood) and len(finding.figures) == 1


def is_about_wording(finding: Finding) -> bool:
    return finding.key is not None and not is_about_label(finding)


def message_of(finding: Finding) -> str:
    """Without the figures' ids, which a review may change."""
    message = finding.message
    for name in finding.figures:
        message = message.replace(f" [{name}]", "")
    return message
