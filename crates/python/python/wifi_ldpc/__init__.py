"""The LDPC codec of IEEE 802.11n, ac, ax and be.

Bits are arrays of 0 and 1, one codeword a row. A positive LLR means bit 0. Every call releases the
GIL, and bad input raises ValueError.
"""

from ._bits import to_bits, to_bytes, to_hex
from ._code import Code, Decoded, MatrixCode
from ._frames import Frame, build_ampdu, fcs_is_valid
from ._native import VERSION as _VERSION
from ._native import backends
from ._packet import Packet, Plan
from ._plot import plot
from ._received import Diagnosis, Received
from ._receiver import Codeword, Receiver
from ._settings import Settings
from ._simulate import Point, simulate

__version__: str = _VERSION

__all__ = [
    "Code",
    "Codeword",
    "Decoded",
    "Diagnosis",
    "Frame",
    "MatrixCode",
    "Packet",
    "Plan",
    "Point",
    "Received",
    "Receiver",
    "Settings",
    "backends",
    "build_ampdu",
    "fcs_is_valid",
    "plot",
    "simulate",
    "to_bits",
    "to_bytes",
    "to_hex",
]
