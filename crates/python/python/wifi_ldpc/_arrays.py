"""From whatever arrays callers have to the ones that the codec takes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def check_rows(shape: tuple[int, ...], length: int, what: str) -> None:
    if not shape or shape[-1] != length:
        advice = ": transpose it" if len(shape) == 2 and shape[0] == length else ""
        raise ValueError(f"expected rows of {length} {what}, got the shape {shape}{advice}")


def as_llrs(llrs: ArrayLike) -> NDArray[np.int8] | NDArray[np.float32]:
    """int8 stays in the decoder's units, and other numbers become float32."""
    array = np.asarray(llrs)
    if array.dtype.kind in "bu":
        raise ValueError("these look like bits, not LLRs: use 1.0 - 2.0 * bits")
    if array.dtype.kind not in "if":
        raise ValueError(f"LLRs are real numbers, not {array.dtype}")
    if array.dtype == np.int8:
        return np.require(array, np.int8, ["C", "A"])
    if array.dtype.kind == "f" and array.dtype.itemsize > 4:
        # An infinity is a certain bit, so a finite LLR must not overflow into one.
        largest = np.finfo(np.float32).max
        array = np.where(np.isinf(array), array, array.clip(-largest, largest))
    return np.require(array, np.float32, ["C", "A"])


def pack(bits: ArrayLike, length: int) -> NDArray[np.uint8]:
    array = np.asarray(bits)
    check_rows(array.shape, length, "bits")
    ones = array == 1
    if np.count_nonzero(array) != np.count_nonzero(ones):
        raise ValueError("bits must be 0 or 1")
    return np.packbits(ones, axis=-1, bitorder="little")


def unpack(packed: NDArray[np.uint8], rows: tuple[int, ...], length: int) -> NDArray[np.uint8]:
    shaped = packed.reshape(*rows, (length + 7) // 8)
    return np.unpackbits(shaped, axis=-1, count=length, bitorder="little")
