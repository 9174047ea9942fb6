"""The subcarriers of a channel or a resource unit, and their FFT bins."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import check_rows

BinOrder: TypeAlias = Literal["natural", "shifted"]


@dataclass(frozen=True, eq=False)
class Tones:
    """Data and pilot subcarriers from the lowest up, with 0 at the centre of the channel.

    `Packet.tones` and a `Preamble` give them. `fft_size` is for as many samples in a second as
    the channel has hertz. `partial_block` is what a `Packet` on this multi-RU needs.
    """

    data: NDArray[np.int64]
    pilots: NDArray[np.int64]
    fft_size: int
    partial_block: int | None

    def extract(self, bins: ArrayLike, order: BinOrder = "natural") -> NDArray[Any]:
        """The data tones of FFT bins, which lie along the last axis.

        The order is "natural", as from `np.fft.fft`, or "shifted", as after `np.fft.fftshift`.
        An oversampled FFT may have more bins than `fft_size`.
        """
        array = np.atleast_1d(bins)
        return array[..., self._data_bins(array.shape[-1], order)]

    def insert(
        self, data: ArrayLike, order: BinOrder = "natural", *, fft_size: int | None = None
    ) -> NDArray[Any]:
        """The reverse of `extract`. The other bins, with those of the pilots, are zero."""
        array = np.asarray(data)
        check_rows(array.shape, len(self.data), "data tones")
        size = self.fft_size if fft_size is None else fft_size
        data_bins = self._data_bins(size, order)
        bins = np.zeros((*array.shape[:-1], size), array.dtype)
        bins[..., data_bins] = array
        return bins

    def _data_bins(self, size: int, order: BinOrder) -> NDArray[np.int64]:
        if size < self.fft_size:
            raise ValueError(f"expected {self.fft_size} or more bins in the last axis, got {size}")
        if order not in ("natural", "shifted"):
            raise ValueError(f"order must be 'natural' or 'shifted', not {order!r}")
        return self.data % size if order == "natural" else self.data + size // 2
