"""Columns of scaled integers as decimal text, without a Python step for each number."""

from collections.abc import Iterator

import numpy as np

from oeb_tariffs.billing.scaled import Integers, Scaled
from oeb_tariffs.usage.numbers import BLANK

_NOTHING = 0


def comma_separated(volumes: list[Integers], cents: Integers) -> list[str]:
    """For each row, its volumes (millionths, or BLANK) and then its amounts, as '171.5,172,27.69,-4.42'.

    Every place in a row is first given a byte, and those that are left empty are then dropped.
    """
    places = [place for column in volumes for place in (*_volume(column), ord(","))]
    places += [place for column in cents for place in (*_dollars(column), ord(","))]
    places[-1] = ord("\n")
    grid = np.empty((len(places), cents.shape[1]), dtype=np.uint8)
    for index, place in enumerate(places):
        grid[index] = place
    return grid.T.tobytes().translate(None, bytes([_NOTHING])).decode("ascii").splitlines()


def _digits(numbers: Integers, at_least: int) -> list[Integers]:
    """From the highest place down, with nothing for a leading zero beyond the lowest `at_least`."""
    rest = numbers.astype(np.min_scalar_type(int(numbers.max())))
    found: list[Integers] = []
    while len(found) < at_least or rest.any():
        higher = rest // 10
        digit = (rest - higher * 10).astype(np.uint8) + ord("0")
        found.append(digit if len(found) < at_least else digit * (rest > 0))
        rest = higher
    return found[::-1]


def _dollars(cents: Integers) -> Iterator[Integers | int]:
    if not cents.any():
        yield from b"0.00"
        return
    *whole, tenths, hundredths = _digits(np.abs(cents), 3)
    if (cents < 0).any():
        yield (cents < 0) * np.uint8(ord("-"))
    yield from whole
    yield ord(".")
    yield from (tenths, hundredths)


def _volume(millionths: Integers) -> Iterator[Integers | int]:
    shown = millionths != BLANK
    volume = Scaled.of_millionths(millionths * shown)
    digits = _digits(volume.digits, volume.places + 1)
    whole = len(digits) - volume.places
    yield from (digit * shown for digit in digits[:whole])
    for place, digit in enumerate(digits[whole:]):
        more_to_come = volume.digits % 10 ** (volume.places - place) > 0
        if place == 0:
            yield more_to_come * np.uint8(ord("."))
        yield digit * more_to_come
