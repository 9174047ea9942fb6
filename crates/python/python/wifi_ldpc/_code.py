"""Codewords."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import LlrSign, LlrUnits, as_llrs, check_rows, pack, unpack, with_sign
from ._bits import to_bits
from ._settings import DEFAULT, Settings

if TYPE_CHECKING:
    from scipy.sparse import csr_array, sparray


def no_flags() -> NDArray[np.bool_]:
    return np.zeros(0, np.bool_)


@dataclass(frozen=True, eq=False)
class Decoded:
    """The bits, one row for each row of LLRs, and how each row went.

    Where `guessed` is set, the deep decoder gave its nearest codeword but cannot vouch for it.
    Where `rescued` is set, min-sum failed and a later stage converged. `llrs` is the soft output,
    if that was asked for.
    """

    bits: NDArray[np.uint8]
    converged: NDArray[np.bool_]
    iterations: NDArray[np.uint16]
    unsatisfied_checks: NDArray[np.uint16]
    guessed: NDArray[np.bool_] = field(default_factory=no_flags)
    rescued: NDArray[np.bool_] = field(default_factory=no_flags)
    llrs: NDArray[np.int16] | NDArray[np.float32] | None = None


class AnyCode(ABC):
    """What a named code and one from a matrix can both do."""

    @abstractmethod
    def _codec(self) -> _native.Codec: ...

    def _settings(self, given: Settings) -> Settings:
        """A code has an algorithm of its own, for a caller who named none."""
        if not isinstance(given, Settings):
            # The native call says what is wrong with it.
            return given
        return given._with_default_algorithm(self._codec().default_algorithm())

    def encode(self, payloads: ArrayLike | bytes | str) -> NDArray[np.uint8]:
        """Rows of k bits become rows of n. In a named code, the payload comes first.

        Hex or bytes is one payload, top bit first, which zeros pad to k bits.
        """
        codec = self._codec()
        if isinstance(payloads, str | bytes | bytearray):
            payloads = to_bits(payloads, codec.k())
        packed = pack(payloads, codec.k())
        return unpack(codec.encode(packed.ravel()), packed.shape[:-1], codec.n())

    def decode(
        self,
        llrs: ArrayLike,
        settings: Settings = DEFAULT,
        *,
        codeword: bool = False,
        soft: bool = False,
        llr_sign: LlrSign = "positive-is-zero",
        llr_units: LlrUnits = None,
        threads: int = 1,
    ) -> Decoded:
        """Rows of n LLRs become rows of k bits, or of n with `codeword`.

        Floats may have any scale, and int8 has 4 units to an LLR of 1, unless `llr_units` is
        "auto" for any scale or the value that stands for an LLR of 1. With `soft`, the result
        also has each bit's final LLR, with the sign of `llr_sign`: int16 in a fixed-point
        decoder's units, or else float32. `threads` share the rows, and 0 is one for each core.
        """
        codec = self._codec()
        array = as_llrs(llrs, llr_sign)
        check_rows(array.shape, codec.n(), "LLRs")
        rows = array.shape[:-1]
        length = codec.n() if codeword else codec.k()
        output, outcomes = codec.decode(
            array.ravel(), llr_units, self._settings(settings), bool(codeword), bool(soft), threads
        )
        columns = {name: column.reshape(rows) for name, column in outcomes.items()}
        if not soft:
            return Decoded(unpack(output, rows, length), **columns)
        posteriors = output.reshape(*rows, length)
        bits = (posteriors < 0).astype(np.uint8)
        return Decoded(bits, llrs=with_sign(posteriors, llr_sign), **columns)

    def parity_check(self) -> "csr_array":
        """H, which needs SciPy."""
        from scipy.sparse import csr_array

        m, rows, columns = self._codec().ones()
        ones = np.ones(len(rows), np.uint8)
        return csr_array((ones, (rows, columns)), shape=(m, self._codec().n()))

    @property
    def z(self) -> int:
        """The side of a block of H."""
        return self._shifts()[2]

    def base_matrix(self) -> NDArray[np.int64]:
        """Each block's cyclic shift to the right, or -1 for a block of zeros."""
        shifts, columns, _ = self._shifts()
        return np.array(shifts, np.int64).reshape(-1, columns)

    def _shifts(self) -> tuple[list[int], int, int]:
        shifts = self._codec().shifts()
        if shifts is None:
            raise ValueError("this code is not quasi-cyclic, so it has no Z and no base matrix")
        return shifts


@lru_cache
def _named_codec(n: int, rate: str) -> _native.Codec:
    return _native.Codec.named(n, rate)


@dataclass(frozen=True)
class Code(AnyCode):
    """A code by its length and rate, such as `Code(1944, "5/6")`."""

    n: int
    rate: str
    k: int = field(init=False)

    def __post_init__(self) -> None:
        codec = _native.Codec.named(self.n, self.rate)
        object.__setattr__(self, "n", codec.n())
        object.__setattr__(self, "rate", str(self.rate))
        object.__setattr__(self, "k", codec.k())

    def _codec(self) -> _native.Codec:
        return _named_codec(self.n, self.rate)


class MatrixCode(AnyCode):
    """The code of any H: an array of 0 and 1, or a SciPy sparse matrix. Rows may be redundant."""

    def __init__(self, h: "ArrayLike | sparray") -> None:
        self._made_by(_native.Codec.from_ones, *_ones_of(h))

    @classmethod
    def from_base_matrix(cls, shifts: ArrayLike, z: int) -> "MatrixCode":
        """A quasi-cyclic code, from shifts as `base_matrix` gives them."""
        array = np.asarray(shifts)
        if array.ndim != 2 or array.dtype.kind not in "iu":
            raise ValueError("a base matrix is a two-dimensional array of integers")
        code = cls.__new__(cls)
        flat = array.astype(np.int64).ravel().tolist()
        code._made_by(_native.Codec.from_shifts, flat, array.shape[1], z)
        return code

    def _made_by(self, make: Callable[..., _native.Codec], *arguments: Any) -> None:
        self._native = make(*arguments)
        self._recipe = (make.__name__, arguments)

    def __getstate__(self) -> tuple[str, tuple[Any, ...]]:
        return self._recipe

    def __setstate__(self, recipe: tuple[str, tuple[Any, ...]]) -> None:
        name, arguments = recipe
        self._made_by(getattr(_native.Codec, name), *arguments)

    def __repr__(self) -> str:
        return f"<MatrixCode of {self.n} bits>"

    def _codec(self) -> _native.Codec:
        return self._native

    @property
    def n(self) -> int:
        """Bits in a codeword."""
        return self._native.n()

    @property
    def k(self) -> int:
        """Information bits in a codeword: n less the rank of H."""
        return self._native.k()

    @property
    def information_positions(self) -> NDArray[np.intp]:
        """Where a codeword has its k information bits."""
        return np.array(self._native.information_positions(), np.intp)


def _ones_of(h: Any) -> tuple[int, int, list[int], list[int]]:
    """The shape of H, and the row and the column of each 1."""
    is_sparse = hasattr(h, "tocoo")
    matrix: Any = h.tocoo(copy=True) if is_sparse else np.asarray(h)
    if len(matrix.shape) != 2:
        raise ValueError(f"H has two dimensions, not the shape {matrix.shape}")
    if is_sparse:
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    if not np.all(values == 1):
        raise ValueError("H must hold only 0 and 1: for shifts, use MatrixCode.from_base_matrix")
    return matrix.shape[0], matrix.shape[1], rows.tolist(), columns.tolist()
