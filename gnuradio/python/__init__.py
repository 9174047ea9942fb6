"""The Wi-Fi LDPC codec for GNU Radio.

A positive soft bit is a 1, and a bad setting is a ValueError.
"""

import pmt
from gnuradio import fec, gr

from . import _bindings

__all__ = ["decoder", "encoder", "frames_to_points", "points_to_frames"]


def encoder(n: int, rate: str, codewords: int = 1) -> fec.generic_encoder:
    """An encoder for the FEC blocks. A streaming block hands it `codewords` at a time."""
    return _bindings.make_encoder(n, rate, codewords)


def decoder(
    n: int, rate: str, codewords: int = 1, algorithm: str = "fast", max_iterations: int = 20
) -> fec.generic_decoder:
    """A decoder for the FEC blocks. Soft bits may have any scale, and a NaN is an erasure."""
    return _bindings.make_decoder(n, rate, codewords, algorithm, max_iterations)


def frames_to_points(*, append_fcs: bool = False, **packet: str | int) -> gr.gr_python.block:
    """A message block from MAC frames to a packet's constellation points.

    `packet` has fields such as `format="he", mcs=7`, which a PDU's metadata can override.
    """
    return _bindings.make_frames_to_points(pmt.to_pmt(packet), append_fcs)


def points_to_frames(
    *, algorithm: str = "fast", max_iterations: int = 20, **packet: str | int
) -> gr.gr_python.block:
    """A message block from a packet's equalised points to its frames.

    Between them, `packet` and a PDU's metadata must give a `length` or the signalled `symbols`.
    """
    return _bindings.make_points_to_frames(pmt.to_pmt(packet), algorithm, max_iterations)
