"""Whole packets."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import LlrSign, LlrUnits, as_llrs, unpack, with_sign
from ._bits import Octets, as_octets
from ._received import Received, received
from ._settings import DEFAULT, Settings
from ._shapes import PointShape
from ._tones import Tones


@dataclass(frozen=True)
class Plan:
    """A packet's layout, under the standard's names."""

    n_pld: int
    n_cw: int
    l_ldpc: int
    n_avbits: int
    n_shrt: int
    n_punc: int
    n_rep: int
    n_sym: int
    extra: bool
    padding_factor: int


@dataclass(frozen=True, kw_only=True)
class Packet:
    """A mode and a size.

    The mode is an `mcs`, or for HT and VHT any `n_cbps` with a `rate`. `format` is "ht", "vht",
    "he" or "eht". `width` is in MHz, or a resource unit such as 242 or "484+242". In a
    unit such as "2x996+484", `partial_block` says which 80 MHz is partly filled, from 0 at the
    lowest frequency. By default it is the last.

    The size is a `length` in octets, and `extra` then forces the extra symbol on or off. Beyond
    HT it may instead be what the preamble signals: `symbols`, `padding_factor` and `extra`.
    """

    mcs: int | None = None
    length: int | None = None
    format: str = "ht"
    width: int | str = 20
    streams: int = 1
    stbc: bool = False
    dcm: bool = False
    extra: bool | None = None
    symbols: int | None = None
    padding_factor: int | None = None
    n_cbps: int | None = None
    rate: str | None = None
    partial_block: int | None = None

    def __post_init__(self) -> None:
        # This also refuses a packet that does not exist.
        if caveat := _native.caveat(self):
            warnings.warn(caveat, stacklevel=3)

    def plan(self) -> Plan:
        """How it is cut into codewords and symbols."""
        return Plan(**_native.plan(self))

    @property
    def psdu_length(self) -> int:
        """The octets that it can carry, which beyond HT may be more than `length`."""
        return _native.psdu_length(self)

    def symbol_bits(self) -> list[int]:
        """The coded bits in each symbol, without post-FEC padding."""
        return _native.symbol_bits(self)

    def encode(
        self, psdu: Octets, *, scrambler_seed: int = 93, service: int = 0
    ) -> NDArray[np.uint8]:
        """The coded bits of a PSDU, in transmit order. A PSDU is bytes, hex or uint8."""
        packed = _native.transmit(self, as_octets(psdu), scrambler_seed, service)
        return unpack(packed, (), self.plan().n_avbits)

    def encode_points(
        self, psdu: Octets, *, scrambler_seed: int = 93, service: int = 0
    ) -> NDArray[np.complex64]:
        """A PSDU's constellation points at a mean power of 1, by symbol, stream and data tone."""
        floats, streams, tones = _native.modulate(self, as_octets(psdu), scrambler_seed, service)
        return floats.view(np.complex64).reshape(-1, streams, tones)

    def decode(
        self,
        llrs: ArrayLike,
        settings: Settings = DEFAULT,
        *,
        llr_sign: LlrSign = "positive-is-zero",
        llr_units: LlrUnits = None,
    ) -> Received:
        """The PSDU from the LLRs of the coded bits, flat or one symbol a row."""
        reception = _native.Reception(self, settings, llr_units)
        return received(self.format, reception.receive(as_llrs(llrs, llr_sign).ravel()))

    def decode_points(
        self, points: ArrayLike, settings: Settings = DEFAULT, *, weights: ArrayLike | None = None
    ) -> Received:
        """The PSDU from equalised points, in the order and at the power of `encode_points`.

        `weights` are proportional to the signal-to-noise ratio: one for each stream and tone, or
        one for each point. Either array may be flat, or have its axes in any order that their
        lengths make clear.
        """
        reception = _native.Reception(self, settings, None)
        shape = PointShape(*_native.point_shape(self))
        result = reception.receive_points(shape.points(points), shape.weights(weights))
        return received(self.format, result)

    def demap(
        self,
        points: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        llr_sign: LlrSign = "positive-is-zero",
    ) -> NDArray[np.float32]:
        """The max-log LLRs of the coded bits, from what `decode_points` takes.

        They are true LLRs if each weight is its point's signal-to-noise ratio.
        """
        shape = PointShape(*_native.point_shape(self))
        llrs = _native.demap(self, shape.points(points), shape.weights(weights))
        return with_sign(llrs, llr_sign)

    def tones(self, *, bandwidth: int | None = None, index: int | None = None) -> Tones:
        """Its data and pilot subcarriers.

        A resource unit needs its `index`, from 1 at the lowest frequency, in a channel of
        `bandwidth` MHz, which is by default the narrowest that has it.
        """
        return Tones(**_native.tones(self, bandwidth, index))
