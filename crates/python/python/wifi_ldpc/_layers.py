"""The bit-true model's values after each layer, for checking a hardware decoder."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import as_llrs
from ._code import AnyCode
from ._settings import Settings

MODEL = Settings(algorithm="model")


@dataclass(frozen=True, eq=False)
class Layer:
    """One update of one block row, in an iteration that counts from 1.

    `q`, `r` and `p` have a row of Z lanes for each of `columns`, the block columns that are not
    null. They are the posteriors less the old messages, the new messages, and the new posteriors.
    Lane i of a block with shift s belongs to bit (i + s) mod Z of its column.
    """

    iteration: int
    row: int
    columns: tuple[int, ...]
    q: NDArray[np.int16]
    r: NDArray[np.int16]
    p: NDArray[np.int16]


def decode_layers(code: AnyCode, llrs: ArrayLike, settings: Settings = MODEL) -> list[Layer]:
    """The layers that `code.decode(llrs, settings)` runs for one codeword, in their order.

    The algorithm must be "model", with any settings. As in `decode`, only an int8 array is taken
    to be in the model's units already.
    """
    array = as_llrs(llrs, "positive-is-zero")
    if array.ndim != 1:
        raise ValueError(f"give the LLRs of one codeword, not the shape {array.shape}")
    layers = _native.decode_layers(code._codec(), array, settings)
    return [
        Layer(iteration, row, tuple(columns), *values.reshape(3, len(columns), code.z))
        for iteration, row, columns, values in layers
    ]
