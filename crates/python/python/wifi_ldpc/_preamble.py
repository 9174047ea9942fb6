"""The signal fields of a single-user packet."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import as_booleans
from ._packet import Packet
from ._tones import Tones

_U_SIG_BITS = 52


@dataclass(frozen=True, kw_only=True)
class PreambleParams:
    """What a preamble says besides the mode and the length.

    A 0 for `ltf_size`, `ltf_symbols`, `space_time_streams` or `eht_sig_symbols` takes what the
    packet needs. `ru_index` is that of the multi-RU which a punctured EHT channel leaves.
    `station_id` is VHT's partial AID or EHT's STA-ID, and a `txop` of 127 states no duration.
    """

    guard_interval_ns: int = 800
    ltf_size: int = 0
    ltf_symbols: int = 0
    packet_extension_us: int = 0
    midamble_period: int = 0
    extended_range: bool = False
    space_time_streams: int = 0
    extension_streams: int = 0
    ru_index: int = 0
    eht_sig_mcs: int = 0
    eht_sig_symbols: int = 0
    is_320_2: bool = False
    aggregated: bool = False
    beamformed: bool = False
    uplink: bool = False
    station_id: int = 0
    bss_color: int = 0
    spatial_reuse: int = 0
    txop: int = 127


_DEFAULT_PARAMS = PreambleParams()


@dataclass(frozen=True, eq=False)
class Preamble:
    """A packet's signal fields, and all that follows from them. `read` or `of` makes one.

    `bits` is HT-SIG, VHT-SIG-A, HE-SIG-A, or U-SIG and then EHT-SIG. Only a transmitter's VHT
    preamble has `vht_sig_b`, and its CRC in `service`. Times count from the start of L-STF.
    """

    packet: Packet
    params: PreambleParams
    tones: Tones
    bandwidth: int
    l_sig_length: int
    bits: NDArray[np.uint8]
    vht_sig_b: NDArray[np.uint8]
    service: int
    duration_ns: int
    symbol_starts_ns: NDArray[np.int64]

    @staticmethod
    def read(
        l_sig_length: int = 0,
        *,
        ht_sig: ArrayLike | None = None,
        vht_sig_a: ArrayLike | None = None,
        he_sig_a: ArrayLike | None = None,
        u_sig: ArrayLike | None = None,
        eht_sig: ArrayLike | None = None,
    ) -> "Preamble":
        """Reads one format's fields: arrays or strings of 0 and 1 as sent, with CRC and tail.

        HT needs L-SIG's length only at a tie. It raises `CrcError`, `ReservedError`, `BccError`,
        `MultiUserError` or their base `SignalError`, which is a `ValueError`.
        """
        fields = {"ht": ht_sig, "vht": vht_sig_a, "he": he_sig_a, "eht": u_sig}
        given = [(format, _as_bits(bits)) for format, bits in fields.items() if bits is not None]
        if len(given) != 1 or (u_sig is None) != (eht_sig is None):
            raise ValueError("give one of ht_sig, vht_sig_a and he_sig_a, or u_sig with eht_sig")
        [(format, bits)] = given
        if eht_sig is not None:
            if len(bits) != _U_SIG_BITS:
                raise ValueError(f"expected the {_U_SIG_BITS} bits of U-SIG, got {len(bits)}")
            bits = np.concatenate([bits, _as_bits(eht_sig)])
        read = _native.read_preamble(format, l_sig_length, bits)
        width = read["packet"].pop("width")
        return _preamble(
            Packet(width=int(width) if width.isdigit() else width, **read["packet"]), read
        )

    @staticmethod
    def of(packet: Packet, params: PreambleParams = _DEFAULT_PARAMS) -> "Preamble":
        """The signal fields that a transmitter sends before `packet`."""
        return _preamble(packet, _native.make_preamble(packet, params))


def _preamble(packet: Packet, fields: dict[str, Any]) -> Preamble:
    parts: dict[str, Any] = {
        "packet": packet,
        "params": PreambleParams(**fields["params"]),
        "tones": Tones(**fields["tones"]),
    }
    return Preamble(**(fields | parts))


def _as_bits(bits: ArrayLike) -> NDArray[np.bool_]:
    if isinstance(bits, str):
        bits = [ord(digit) - ord("0") for digit in "".join(bits.split())]
    return as_booleans(bits).ravel()
