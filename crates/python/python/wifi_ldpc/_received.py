"""What a receiver gives."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._code import no_flags
from ._frames import Frame, fcs_is_valid, frames_in


@dataclass(frozen=True, eq=False)
class Received:
    """A PSDU, and how each of its codewords went. `Decoded` explains those arrays.

    `psdu` has the packet's `length`. Beyond HT there may be room after that, and `full_psdu` has
    all `psdu_length` octets.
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

    def frames(self) -> list[Frame]:
        """The MAC frames: those of an A-MPDU, or the PSDU itself if it is one frame."""
        return frames_in(self.psdu if fcs_is_valid(self.psdu) else self.full_psdu, self.format)


def received(format: str, result: tuple[dict[str, Any], dict[str, Any]]) -> Received:
    of_packet, of_codewords = result
    return Received(**of_packet, **of_codewords, format=format)
