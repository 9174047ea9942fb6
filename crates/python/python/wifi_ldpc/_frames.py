"""The MAC frames that a PSDU carries."""

from collections.abc import Iterable
from dataclasses import dataclass

from . import _native
from ._bits import Octets, as_octets


@dataclass(frozen=True)
class Frame:
    """A MAC frame with its FCS, and where in the PSDU it starts."""

    offset: int
    octets: bytes
    fcs_ok: bool


def fcs(body: Octets) -> bytes:
    """The frame check sequence: the four octets that follow `body` in a MAC frame."""
    return _native.fcs(as_octets(body))


def fcs_is_valid(frame: Octets) -> bool:
    """Whether the last four octets of a MAC frame are its frame check sequence."""
    return _native.fcs_is_valid(as_octets(frame))


def build_ampdu(frames: Iterable[Octets], format: str, *, length: int | None = None) -> bytes:
    """The A-MPDU of `frames`, each of which ends in its own FCS.

    Empty delimiters pad it to any `length`, such as a packet's `psdu_length`.
    """
    if isinstance(frames, str | bytes) or not isinstance(frames, Iterable):
        raise ValueError("give a list of frames, even for one")
    return _native.build_ampdu(format, [as_octets(frame) for frame in frames], length)
