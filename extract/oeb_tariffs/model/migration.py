"""The JSON of an earlier format version, brought up to the current one."""

from typing import Any

# The checks of version 1 whose warnings question the figures that they name.
_DOUBTING = ("reading", "claimed", "inferred", "ocr", "second-reading")


def migrated(data: dict[str, Any]) -> dict[str, Any]:
    """Version 2 only adds fields, so the figures and the checksum of version 1 stand as they are."""
    if data.get("format_version") != 1:
        return data
    findings = data.get("findings")
    marked = {"findings": [_marked(finding) for finding in findings]} if isinstance(findings, list) else {}
    return {**data, **marked, "format_version": 2}


def _marked(finding: object) -> object:
    if not isinstance(finding, dict):
        return finding
    questions_figures = finding.get("check") in _DOUBTING and finding.get("figures")
    return {**finding, "doubt": True} if finding.get("severity") == "error" or questions_figures else finding
