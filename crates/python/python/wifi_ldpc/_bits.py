"""Between arrays of bits, hex and bytes."""

import re
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import as_booleans

BitOrder: TypeAlias = Literal["msb", "lsb"]
Octets: TypeAlias = bytes | bytearray | memoryview | str | NDArray[np.uint8]


def as_octets(data: Octets) -> bytes:
    """Bytes from bytes, hex or an array of uint8."""
    if isinstance(data, bytes | bytearray):
        return bytes(data)
    if isinstance(data, str):
        digits = _hex_digits(data)
        if len(digits) % 2:
            raise ValueError(f"hex has two digits for each octet, and this has {len(digits)}")
        return bytes.fromhex(digits)
    array = np.asarray(data)
    if array.dtype != np.uint8:
        raise ValueError(f"octets are bytes, hex or an array of uint8, not of {array.dtype}")
    return array.tobytes()


def _hex_digits(text: str) -> str:
    digits = ""
    for word in re.findall(r"[^\s,:]+", text):
        match = re.fullmatch(r"(?:0[xX])?([0-9a-fA-F]+)", word)
        if match is None:
            raise ValueError(f"{word[:24]!r} is not hex")
        # "0x1 0x2" could be one octet or two.
        if len(match[1]) % 2 and word != text.strip():
            raise ValueError(f"{word[:24]!r} is not whole octets: write two digits for each")
        digits += match[1]
    return digits


def _numpy_order(bit_order: BitOrder) -> Literal["big", "little"]:
    if bit_order not in ("msb", "lsb"):
        raise ValueError(f"bit_order must be 'msb' or 'lsb', not {bit_order!r}")
    return "big" if bit_order == "msb" else "little"


def to_bits(
    data: Octets, count: int | None = None, *, bit_order: BitOrder = "msb"
) -> NDArray[np.uint8]:
    """The bits of hex or of bytes, each byte's top bit first unless `bit_order` is "lsb".

    With `count`, zeros are added or taken off the end to give that many.
    """
    if isinstance(data, str) and bit_order == "msb":
        # In this order a last half byte is no riddle, and k = 324 needs one.
        digits = _hex_digits(data)
        octets = bytes.fromhex(digits + "0" * (len(digits) % 2))
        available = 4 * len(digits)
    else:
        octets = as_octets(data)
        available = 8 * len(octets)
    bits = np.unpackbits(np.frombuffer(octets, np.uint8), bitorder=_numpy_order(bit_order))
    wanted = available if count is None else _native.whole_number(count)
    if wanted is None:
        raise ValueError(f"count must be a whole number, not {count!r}")
    if bits[wanted:].any():
        raise ValueError(f"expected at most {wanted} bits, got {available}")
    return np.pad(bits[:wanted], (0, max(0, wanted - len(bits))))


def to_bytes(bits: ArrayLike, *, bit_order: BitOrder = "msb") -> bytes:
    """Packs bits. Zeros fill the last byte of each row."""
    rows = np.atleast_1d(as_booleans(bits))
    return np.packbits(rows, axis=-1, bitorder=_numpy_order(bit_order)).tobytes()


def to_hex(bits: ArrayLike, *, bit_order: BitOrder = "msb") -> str:
    """The hex of `to_bytes`, which the command line reads."""
    return to_bytes(bits, bit_order=bit_order).hex()
