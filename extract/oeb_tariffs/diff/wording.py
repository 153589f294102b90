"""The sentences that a schedule or rider has gained, lost or changed."""

import re
from collections import Counter
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from oeb_tariffs.diff.result import Piece, SentenceChange, WordingChange
from oeb_tariffs.diff.sheets import SheetPair
from oeb_tariffs.model import Sheet
from oeb_tariffs.model.wording import letters_of, whole_numbers_of

Sentences = Mapping[str, Sequence[str]]
# The share of their words that two sentences must have in common for one to be the other, changed.
LEAST_LIKENESS = 0.5
LONGEST_HEADING, LONGEST_RUN = 6, 4


def wording_changes(
    pairs: list[SheetPair], sentences: tuple[Sentences, Sentences] | None, unread: Container[str]
) -> list[WordingChange]:
    """`sentences` are each filing's, by sheet. Without them the tariffs' fingerprints give only counts.

    `unread` are the sentences whose dates and prices did not become figures, and so must be compared here.
    """
    # A rider for several zones is in several pairs.
    sheets = {(pair.old.key, pair.new.key): (pair.old, pair.new) for pair in pairs if pair.old and pair.new}
    changes = (
        _by_word(new, sentences[0].get(old.key, ()), sentences[1].get(new.key, ()), unread)
        if sentences
        else _by_count(old, new)
        for old, new in sheets.values()
    )
    return [change for change in changes if change.added or change.removed or change.changed]


def _by_count(old: Sheet, new: Sheet) -> WordingChange:
    if old.wording is None or new.wording is None:
        return WordingChange(new)
    before, after = set(old.wording.split()), set(new.wording.split())
    return WordingChange(new, added=len(after - before), removed=len(before - after))


def _by_word(sheet: Sheet, old: Sequence[str], new: Sequence[str], unread: Container[str]) -> WordingChange:
    old, new = ([sentence for sentence in side if _is_a_sentence(sentence)] for side in (old, new))
    gone, come = _only_in(old, new), _only_in(new, old)
    earlier = {_substance(sentence): sentence for sentence in old if sentence not in new}
    for sentence in (sentence for sentence in new if sentence in unread and sentence not in old):
        if twin := earlier.get(_substance(sentence)):
            gone, come = [*gone, twin], [*come, sentence]
    likeness = {(before, after): _matcher(before, after).ratio() for before in gone for after in come}
    origins: dict[str, str] = {}
    for (before, after), ratio in sorted(likeness.items(), key=lambda item: -item[1]):
        if ratio >= LEAST_LIKENESS and after not in origins and before not in origins.values():
            origins[after] = before
    found = [_sentence(origins.get(after), after) for after in come]
    found += [_sentence(before, None) for before in gone if before not in origins.values()]
    counts = Counter(sentence.outcome for sentence in found)
    return WordingChange(sheet, counts["added"], counts["removed"], counts["changed"], found)


def _is_a_sentence(text: str) -> bool:
    """Headings come and go with the typesetting."""
    is_heading = text.isupper() and len(text.split()) <= LONGEST_HEADING
    return not is_heading


def _substance(sentence: str) -> Hashable:
    """Dates and prices move every quarter, and are compared as figures. A PDF may lose its ligatures."""
    return re.sub("[filt]", "", letters_of(sentence)), whole_numbers_of(sentence)


def _runs(sentences: Sequence[str]) -> Iterator[tuple[Hashable, Sequence[str]]]:
    """Each sentence alone and with its neighbours, since two typesettings may cut a text differently."""
    for start in range(len(sentences)):
        for end in range(start + 1, min(start + LONGEST_RUN, len(sentences)) + 1):
            yield _substance(" ".join(sentences[start:end])), sentences[start:end]


def _only_in(ours: Sequence[str], theirs: Sequence[str]) -> list[str]:
    known = {substance for substance, _ in _runs(theirs)}
    shared = {sentence for substance, run in _runs(ours) if substance in known for sentence in run}
    return list(
        {
            _substance(sentence): sentence
            for sentence in ours
            if sentence not in shared and letters_of(sentence)
        }.values()
    )


def _matcher(old: str, new: str) -> SequenceMatcher[str]:
    return SequenceMatcher(None, old.split(), new.split(), autojunk=False)


def _sentence(old: str | None, new: str | None) -> SentenceChange:
    return SentenceChange(old, new, list(_pieces(old or "", new or "")))


def _pieces(old: str, new: str) -> Iterator[Piece]:
    before, after = old.split(), new.split()
    for operation, old_start, old_end, new_start, new_end in _matcher(old, new).get_opcodes():
        if operation in ("delete", "replace"):
            yield Piece("removed", " ".join(before[old_start:old_end]))
        if operation != "delete":
            yield Piece("same" if operation == "equal" else "added", " ".join(after[new_start:new_end]))
