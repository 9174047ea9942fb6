"""The LDPC codec of IEEE 802.11n, ac, ax and be.

Bits are arrays of 0 and 1, one codeword a row. A positive LLR means bit 0. Every call releases the
GIL, and bad input raises ValueError.
"""

from ._bits import to_bits, to_bytes, to_hex
from ._code import Code, Decoded, MatrixCode
from ._frames import Frame, build_ampdu, fcs, fcs_is_valid
from ._layers import Layer, decode_layers
from ._native import VERSION as _VERSION
from ._native import BccError, CrcError, MultiUserError, ReservedError, SignalError, backends
from ._packet import Packet, Plan
from ._plot import plot
from ._preamble import Preamble, PreambleParams
from ._received import Diagnosis, Received
from ._receiver import Codeword, Receiver
from ._settings import Settings
from ._simulate import Point, simulate
from ._tones import Tones

__version__: str = _VERSION

__all__ = [
    "BccError",
    "Code",
    "Codeword",
    "CrcError",
    "Decoded",
    "Diagnosis",
    "Frame",
    "Layer",
    "MatrixCode",
    "MultiUserError",
    "Packet",
    "Plan",
    "Point",
    "Preamble",
    "PreambleParams",
    "Received",
    "Receiver",
    "ReservedError",
    "Settings",
    "SignalError",
    "Tones",
    "backends",
    "build_ampdu",
    "decode_layers",
    "fcs",
    "fcs_is_valid",
    "plot",
    "simulate",
    "to_bits",
    "to_bytes",
    "to_hex",
]
