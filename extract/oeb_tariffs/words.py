"""Small pieces of English for messages."""

from collections.abc import Iterable


def listed(items: Iterable[object], conjunction: str = "and") -> str:
    """'a, b and c', without repeats."""
    *others, last = list(dict.fromkeys(map(str, items))) or ["none"]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def some_of(items: Iterable[object], most: int = 6) -> str:
    """'a, b and 9 more'."""
    words = list(items)
    return listed(words if len(words) <= most else [*words[: most - 1], f"{len(words) - most + 1} more"])


def either(items: Iterable[object]) -> str:
    return listed(items, "or")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def in_words(identifier: str) -> str:
    return identifier.replace("_", " ")


def printable(text: str) -> str:
    """A filing's text may hold control characters, which a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
