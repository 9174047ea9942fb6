"""A packet as it arrives."""

from dataclasses import dataclass
from functools import cached_property

from numpy.typing import ArrayLike

from . import _native
from ._arrays import LlrSign, LlrUnits, as_llrs
from ._packet import Packet
from ._received import Received, received
from ._settings import DEFAULT, Settings
from ._shapes import PointShape


@dataclass(frozen=True)
class Codeword:
    """One codeword's share of a packet: the PSDU's octets from `offset` on that it completes."""

    index: int
    offset: int
    octets: bytes
    converged: bool
    iterations: int


class Receiver:
    """Decodes one packet piece by piece, each codeword as soon as it is whole."""

    def __init__(
        self,
        packet: Packet,
        settings: Settings = DEFAULT,
        *,
        llr_sign: LlrSign = "positive-is-zero",
        llr_units: LlrUnits = None,
    ) -> None:
        self._reception = _native.Reception(packet, settings, llr_units)
        self._packet = packet
        self._llr_sign: LlrSign = llr_sign

    def push(self, llrs: ArrayLike) -> list[Codeword]:
        """Takes any number of LLRs, and gives the codewords that they complete."""
        pushed = self._reception.push(as_llrs(llrs, self._llr_sign).ravel())
        return [Codeword(**fields) for fields in pushed]

    def push_points(self, points: ArrayLike, weights: ArrayLike | None = None) -> list[Codeword]:
        """The same for one symbol's points, as `Packet.decode_points` takes them."""
        shape = self._symbol_shape
        pushed = self._reception.push_points(shape.points(points), shape.weights(weights))
        return [Codeword(**fields) for fields in pushed]

    @cached_property
    def _symbol_shape(self) -> PointShape:
        _, streams, tones = _native.point_shape(self._packet)
        return PointShape(1, streams, tones)

    def finish(self) -> Received:
        """The whole packet. If some of it is still to come, this fails and the packet goes on."""
        return received(self._packet.format, self._reception.finish())
