"""What a receiver gives."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._code import no_flags
from ._frames import Frame


@dataclass(frozen=True)
class Diagnosis:
    """Evidence that a packet with no valid FCS was decoded in the wrong way.

    The `cause` is "he" or "eht", the packet's real format, or "opposite-sign" or "unknown". It is
    `confirmed` if undoing it gives a valid FCS. `message` says all that in a sentence.
    """

    cause: str
    confirmed: bool
    message: str


@dataclass(frozen=True, eq=False)
class Received:
    """A PSDU, and how each of its codewords went. `Decoded` explains those arrays.

    `psdu` has the packet's `length`. Beyond HT padding may follow, and `full_psdu` has all
    `psdu_length` octets.

    `success` says that the PSDU was decoded, whether or not it holds frames. `fcs_valid` says that
    it does, and that none was lost. `diagnosis` names a mistake that left no FCS valid.

    From points, `snr_db` is their signal-to-noise ratio, unless noise blurs the constellation too
    much to measure it. `gain` is their amplitude over the right one, which the receiver corrected.
    """

    psdu: bytes
    success: bool
    scrambler_seed: int | None
    converged: NDArray[np.bool_]
    iterations: NDArray[np.uint16]
    unsatisfied_checks: NDArray[np.uint16]
    guessed: NDArray[np.bool_] = field(default_factory=no_flags)
    rescued: NDArray[np.bool_] = field(default_factory=no_flags)
    full_psdu: bytes = b""
    service: int = 0
    format: str = "ht"
    fcs_valid: bool = False
    diagnosis: Diagnosis | None = None
    snr_db: float | None = None
    gain: float | None = None

    def frames(self) -> list[Frame]:
        """The MAC frames: those of an A-MPDU, or the PSDU itself if it is one frame."""
        found = _native.frames_in(self.format, self.full_psdu or self.psdu, len(self.psdu))
        return [Frame(*fields) for fields in found]

    def good_frames(self) -> list[bytes]:
        """The frames that have a valid FCS, each with that FCS."""
        return [frame.octets for frame in self.frames() if frame.fcs_ok]


def received(format: str, result: tuple[dict[str, Any], dict[str, Any]]) -> Received:
    of_packet, of_codewords = result
    if of_packet["diagnosis"] is not None:
        of_packet["diagnosis"] = Diagnosis(*of_packet["diagnosis"])
    return Received(**of_packet, **of_codewords, format=format)
