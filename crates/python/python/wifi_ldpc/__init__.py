"""The LDPC codec of IEEE 802.11n, ac, ax and be.

Bits are arrays of 0 and 1, one codeword a row. A positive LLR means bit 0. Every call releases the
GIL, and bad input raises ValueError.
"""

from ._code import Code, Decoded
from ._native import backends, fcs_is_valid
from ._packet import Packet, Plan, Received
from ._settings import Settings
from ._simulate import Point, simulate

__all__ = [
    "Code",
    "Decoded",
    "Packet",
    "Plan",
    "Point",
    "Received",
    "Settings",
    "backends",
    "fcs_is_valid",
    "simulate",
]
