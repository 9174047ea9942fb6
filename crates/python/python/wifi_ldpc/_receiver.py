"""A packet as it arrives."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _native
from ._arrays import LlrSign, LlrUnits, as_llrs, as_points, as_weights
from ._packet import Packet
from ._received import Received, received
from ._settings import DEFAULT, Settings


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
        self._format = packet.format
        self._llr_sign: LlrSign = llr_sign

    def push(self, llrs: ArrayLike) -> list[Codeword]:
        """Takes any number of LLRs, and gives the codewords that they complete."""
        pushed = self._reception.push(as_llrs(llrs, self._llr_sign).ravel())
        return [Codeword(**fields) for fields in pushed]

    def push_points(self, points: ArrayLike, weights: ArrayLike | None = None) -> list[Codeword]:
        """The same for one symbol's points, as `Packet.decode_points` takes them."""
        pushed = self._reception.push_points(as_points(points), as_weights(weights))
        return [Codeword(**fields) for fields in pushed]

    def finish(self) -> Received:
        """The whole packet. If some of it is still to come, this fails and the packet goes on."""
        return received(self._format, self._reception.finish())
