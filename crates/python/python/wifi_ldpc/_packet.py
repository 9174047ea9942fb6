"""Whole packets."""

import json
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import as_llrs, unpack
from ._settings import DEFAULT, Settings, decoder_fields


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


@dataclass(frozen=True, eq=False)
class Received:
    """A PSDU, and how each of its codewords went.

    Where `guessed` is set, the deep decoder gave its nearest codeword but cannot vouch for it.
    """

    psdu: bytes
    success: bool
    scrambler_seed: int | None
    converged: NDArray[np.bool_]
    iterations: NDArray[np.uint16]
    unsatisfied_checks: NDArray[np.uint16]
    guessed: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(0, np.bool_))


@dataclass(frozen=True, kw_only=True)
class Packet:
    """A mode and a length in octets.

    `format` is "ht", "vht", "he" or "eht". `width` is in MHz, or a resource unit such as 242 or
    "484+242". `extra` forces the extra symbol on or off.
    """

    mcs: int
    length: int
    format: str = "ht"
    width: int | str = 20
    streams: int = 1
    stbc: bool = False
    dcm: bool = False
    extra: bool | None = None

    def __post_init__(self) -> None:
        self.plan()

    def plan(self) -> Plan:
        """How it is cut into codewords and symbols."""
        return Plan(**json.loads(_native.plan(json.dumps(packet_fields(self)))))

    def encode(
        self, psdu: bytes | NDArray[np.uint8], *, scrambler_seed: int = 93, service: int = 0
    ) -> NDArray[np.uint8]:
        """The coded bits of a PSDU, in transmit order."""
        octets = psdu if isinstance(psdu, bytes) else _octets(psdu)
        packed = _native.transmit(json.dumps(packet_fields(self)), octets, scrambler_seed, service)
        return unpack(packed, (), self.plan().n_avbits)

    def decode(self, llrs: ArrayLike, settings: Settings = DEFAULT) -> Received:
        """The PSDU from the LLRs of the coded bits, flat or one symbol a row."""
        packet, decoder = json.dumps(packet_fields(self)), json.dumps(decoder_fields(settings))
        psdu, success, seed, outcomes = _native.receive(
            packet, as_llrs(llrs).ravel(), decoder, settings.backend
        )
        return Received(psdu, success, seed, *outcomes)


def _octets(psdu: ArrayLike) -> bytes:
    array = np.asarray(psdu)
    if array.dtype != np.uint8:
        raise ValueError(f"a PSDU is bytes or an array of uint8, not of {array.dtype}")
    return array.tobytes()


def packet_fields(packet: Packet) -> dict[str, object]:
    """The packet as the native side reads it."""
    return {
        "format": packet.format.lower(),
        "mcs": int(packet.mcs),
        "width": str(packet.width),
        "streams": int(packet.streams),
        "stbc": bool(packet.stbc),
        "dcm": bool(packet.dcm),
        "length": int(packet.length),
        "extra": None if packet.extra is None else bool(packet.extra),
    }
