"""Codewords."""

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import as_llrs, check_rows, pack, unpack
from ._settings import DEFAULT, Settings, decoder_fields

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Decoded:
    """The bits, one row for each row of LLRs, and how each row went.

    Where `guessed` is set, the deep decoder gave its nearest codeword but cannot vouch for it.
    """

    bits: NDArray[np.uint8]
    converged: NDArray[np.bool_]
    iterations: NDArray[np.uint16]
    unsatisfied_checks: NDArray[np.uint16]
    guessed: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(0, np.bool_))


@dataclass(frozen=True)
class Code:
    """One of the 12 codes, such as `Code(1944, "5/6")`."""

    n: int
    rate: str
    k: int = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "k", _native.payload_bits(self.n, self.rate))

    def encode(self, payloads: ArrayLike) -> NDArray[np.uint8]:
        """Rows of k bits become rows of n: the payload, and then its parity."""
        packed = pack(payloads, self.k)
        return unpack(_native.encode(self.n, self.rate, packed.ravel()), packed.shape[:-1], self.n)

    def decode(
        self, llrs: ArrayLike, settings: Settings = DEFAULT, *, codeword: bool = False
    ) -> Decoded:
        """Rows of n LLRs become rows of k bits, or of n with `codeword`.

        Floats may have any scale, and int8 has 4 units to an LLR of 1.
        """
        array = as_llrs(llrs)
        check_rows(array.shape, self.n, "LLRs")
        rows, decoder = array.shape[:-1], json.dumps(decoder_fields(settings))
        packed, outcomes = _native.decode(
            self.n, self.rate, array.ravel(), codeword, decoder, settings.backend
        )
        bits = unpack(packed, rows, self.n if codeword else self.k)
        return Decoded(bits, *(column.reshape(rows) for column in outcomes))

    def parity_check(self) -> "csr_array":
        """H, which needs SciPy."""
        from scipy.sparse import csr_array

        rows, columns = _native.parity_check(self.n, self.rate)
        ones = np.ones(len(rows), np.uint8)
        return csr_array((ones, (rows, columns)), shape=(self.n - self.k, self.n))
