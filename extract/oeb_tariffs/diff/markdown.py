"""A comparison as Markdown."""

import re
from collections.abc import Iterator

from oeb_tariffs.diff import summary
from oeb_tariffs.diff.result import BillEffect, Diff, FigureChange

_NUMBERS = ["Old", "New", "Change", "%"]
_EMPHASIS = {"same": "{}", "added": "**{}**", "removed": "~~{}~~"}
_MARKUP = re.compile(r"[\\`*_\[\]<>|&~$#!]")


def diff_markdown(diff: Diff, *, everything: bool = False) -> str:
    return "\n\n".join(_blocks(diff, everything)) + "\n"


def _blocks(diff: Diff, everything: bool) -> Iterator[str]:
    yield f"# {_plain(diff.old_name)} to {_plain(diff.new_name)}"
    yield f"- Old: {summary.standing(diff, diff.old)}\n- New: {summary.standing(diff, diff.new)}"
    yield summary.tally(diff)
    yield from (f"> {_plain(note)}" for note in diff.notes)
    if diff.doubts:
        yield "## Doubts"
        yield "\n".join(f"- {_plain(summary.doubt_line(doubt))}" for doubt in diff.doubts)
    if diff.bills:
        yield "## Annual bills"
    for effect in diff.bills:
        yield from _bill(effect)
    yield from _points("Structure", summary.structure_points(diff))
    yield from _wording(diff)
    for change in diff.sheets:
        if rows := summary.shown_rows(change, everything):
            yield f"## {_plain(summary.sheet_name(diff, change, titled=True))}"
            yield _table(["Figure", *_NUMBERS, "Unit", "Sources"], list(_figure_rows(rows)))
    if same := summary.unchanged(diff):
        yield f"## No change\n\n{_plain(same)}"
    yield from _points("Not compared", summary.not_compared(diff))


def _bill(effect: BillEffect) -> Iterator[str]:
    yield f"### {_plain(summary.bill_title(effect))}"
    rows = [
        [
            f"**{cell}**" if total and cell else cell
            for cell in (_plain(cause), *summary.movement_cells(amounts))
        ]
        for cause, amounts, total in summary.bill_rows(effect)
    ]
    yield _table(["Dollars a year, before tax", *_NUMBERS], rows)
    if caution := summary.bill_caution(effect):
        yield f"**{caution}**"
    yield from map(_plain, effect.notes)


def _wording(diff: Diff) -> Iterator[str]:
    if diff.wording:
        yield "## Wording"
    for change in diff.wording:
        lines = [f"- **{_plain(summary.reworded_sheet(diff, change))}.** {summary.wording_tally(change)}."]
        for sentence in change.sentences or ():
            words = (_EMPHASIS[piece.outcome].format(_plain(piece.words)) for piece in sentence.pieces)
            lines.append(f"  - {sentence.outcome.capitalize()}: {' '.join(words)}")
        yield "\n".join(lines)
    if summary.wording_is_counted(diff):
        yield summary.WORDS_NEED_FILINGS


def _points(heading: str, points: list[summary.Point]) -> Iterator[str]:
    if points:
        yield f"## {heading}"
        yield "\n".join(f"- **{_plain(subject)}.** {_plain('. '.join(said))}." for subject, said in points)


def _figure_rows(rows: list[FigureChange]) -> Iterator[list[str]]:
    for row in rows:
        yield [*map(_plain, summary.figure_cells(row)), summary.sources(row)]
        if row.like_for_like:
            yield [f"*{summary.LIKE_FOR_LIKE}*", *summary.movement_cells(row.like_for_like), "", ""]


def _table(headings: list[str], rows: list[list[str]]) -> str:
    rule = ["---:" if heading in _NUMBERS else "---" for heading in headings]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, rule, *rows))


def _plain(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))
