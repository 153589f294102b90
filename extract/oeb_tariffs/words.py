"""Small pieces of English for messages."""

from collections.abc import Iterable


def listed(items: Iterable[object], conjunction: str = "and", most: int | None = None) -> str:
    """'a, b and c', without repeats. Past `most` items, the rest are counted."""
    words = list(dict.fromkeys(map(str, items)))
    if most and len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    *others, last = words or ["none"]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def either(items: Iterable[object]) -> str:
    return listed(items, "or")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def in_words(identifier: str) -> str:
    return identifier.replace("_", " ")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
