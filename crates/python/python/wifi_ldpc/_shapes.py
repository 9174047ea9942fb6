"""From points and weights of any shape with one meaning to the order symbol, stream and tone."""

import warnings
from itertools import accumulate, permutations
from math import prod
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import as_points, as_weights


class PointShape(NamedTuple):
    """How many symbols, streams and data tones some points should have."""

    symbols: int
    streams: int
    tones: int

    def points(self, points: ArrayLike) -> NDArray[np.float32]:
        """I and Q of each point in turn."""
        return as_points(self._in_order(np.asarray(points), "points"))

    def weights(self, weights: ArrayLike | None) -> NDArray[np.float32] | None:
        """One for each stream and tone, or one for each point."""
        if weights is None:
            return None
        return as_weights(self._in_order(np.asarray(weights), "weights"))

    def _in_order(self, array: NDArray[Any], what: str) -> NDArray[Any]:
        given = [length for length in array.shape if length != 1]
        if len(given) <= 1 or (what == "points" and array.dtype.kind != "c"):
            # Flat arrays, and those of the wrong type, are judged later.
            return array
        # The count of symbols is checked later too: weights may have one, and a tie two.
        symbols = array.size // (self.streams * self.tones)
        expected = [length for length in (symbols, self.streams, self.tones) if length != 1]
        if prod(expected) == array.size:
            if _merges_neighbours(given, expected) or _splits_tones(array.shape, symbols, self):
                return array
            axes = range(len(given))
            orders = [
                order for order in permutations(axes) if [given[a] for a in order] == expected
            ]
            if len(orders) == 1:
                return array.reshape(given).transpose(orders[0])
        shapes = f"{tuple(self)} for symbols, streams and data tones"
        if what == "weights":
            shapes = f"{self[1:]} for streams and data tones, or {shapes}"
        message = f"expected {what} of the shape {shapes}, or flat, got {array.shape}"
        has_tones_out_of_order = self.tones in given[:-1]
        if prod(expected) != array.size or has_tones_out_of_order:
            raise ValueError(message)
        # No axis is the tones', so this can only be a flat array that was cut into rows.
        warnings.warn(f"{message}: it is taken as flat", stacklevel=4)
        return array


def _merges_neighbours(given: list[int], expected: list[int]) -> bool:
    """Whether `given` is `expected`, with any neighbouring axes made into one."""
    return set(accumulate(given, mul)) <= set(accumulate(expected, mul))


def _splits_tones(shape: tuple[int, ...], symbols: int, expected: PointShape) -> bool:
    """Whether the tones have axes of their own, such as one for each 80 MHz."""
    return len(shape) > 3 and shape[:2] == (symbols, expected.streams)
