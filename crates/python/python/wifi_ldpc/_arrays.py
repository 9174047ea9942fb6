"""From whatever arrays callers have to the ones that the codec takes."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

LlrSign: TypeAlias = Literal["positive-is-zero", "positive-is-one"]
LlrUnits: TypeAlias = float | Literal["auto"] | None
Llrs: TypeAlias = NDArray[np.int8] | NDArray[np.float32]


def check_rows(shape: tuple[int, ...], length: int, what: str) -> None:
    if not shape or shape[-1] != length:
        advice = ": transpose it" if len(shape) == 2 and shape[0] == length else ""
        raise ValueError(f"expected rows of {length} {what}, got the shape {shape}{advice}")


def as_llrs(llrs: ArrayLike, llr_sign: LlrSign) -> Llrs:
    """LLRs that are positive for 0. int8 stays in the decoder's units, and the rest is float32."""
    array = np.asarray(llrs)
    if array.dtype.kind in "bu":
        raise ValueError("these look like bits, not LLRs: use 1.0 - 2.0 * bits")
    if array.dtype.kind == "c":
        raise ValueError("LLRs are real numbers: for complex points, use Packet.decode_points")
    if array.dtype.kind not in "if":
        raise ValueError(f"LLRs are real numbers, not {array.dtype}")
    if array.dtype == np.int8:
        return with_sign(np.require(array, np.int8, ["C", "A"]), llr_sign)
    return with_sign(_as_floats(array), llr_sign)


def with_sign(llrs: NDArray[Any], llr_sign: LlrSign) -> NDArray[Any]:
    """Changes between our sign convention and the caller's, in either direction."""
    if llr_sign == "positive-is-zero":
        return llrs
    if llr_sign != "positive-is-one":
        names = "'positive-is-zero' or 'positive-is-one'"
        raise ValueError(f"llr_sign must be {names}, not {llr_sign!r}")
    if llrs.dtype.kind == "i":
        # The lowest integer is its own negative.
        llrs = np.maximum(llrs, -np.iinfo(llrs.dtype).max)
    return np.asarray(-llrs)


def _as_floats(array: NDArray[Any]) -> NDArray[np.float32]:
    if array.dtype.kind == "f" and array.dtype.itemsize > 4:
        # An infinity is a certain bit, so a finite LLR must not overflow into one.
        largest = np.finfo(np.float32).max
        array = np.where(np.isinf(array), array, array.clip(-largest, largest))
    return np.require(array, np.float32, ["C", "A"])


def as_points(points: ArrayLike) -> NDArray[np.float32]:
    """I and Q of each point in turn."""
    array = np.asarray(points)
    if array.dtype.kind != "c":
        raise ValueError(f"points are complex numbers, not {array.dtype}: use i + 1j * q")
    return np.require(array, np.complex64, ["C", "A"]).ravel().view(np.float32)


def as_weights(weights: ArrayLike | None) -> NDArray[np.float32] | None:
    if weights is None:
        return None
    array = np.asarray(weights)
    if array.dtype.kind not in "iuf":
        raise ValueError(f"weights are real numbers, such as abs(h) ** 2, not {array.dtype}")
    return _as_floats(array).ravel()


def pack(bits: ArrayLike, length: int) -> NDArray[np.uint8]:
    array = np.asarray(bits)
    check_rows(array.shape, length, "bits")
    return np.packbits(as_booleans(array), axis=-1, bitorder="little")


def as_booleans(bits: ArrayLike) -> NDArray[np.bool_]:
    array = np.asarray(bits)
    ones = np.asarray(array == 1)
    if np.count_nonzero(array) != np.count_nonzero(ones):
        raise ValueError("bits must be 0 or 1")
    return ones


def unpack(packed: NDArray[np.uint8], rows: tuple[int, ...], length: int) -> NDArray[np.uint8]:
    shaped = packed.reshape(*rows, (length + 7) // 8)
    return np.unpackbits(shaped, axis=-1, count=length, bitorder="little")
