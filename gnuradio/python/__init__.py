"""The Wi-Fi LDPC codec for GNU Radio.

A positive soft bit is a 1, and a bad setting is a ValueError.
"""

from numbers import Integral

import numpy as np
import pmt
from gnuradio import fec, gr

from . import _bindings

__all__ = ["decoder", "encoder", "frames_to_points", "points_to_frames", "stream_decoder"]


def _check_counts(**counts: object) -> None:
    for name, value in counts.items():
        if not isinstance(value, Integral) or not 0 <= value < 2**32:
            raise ValueError(f"{name} must be a whole number, not {value!r}")


def _check_text(name: str, value: object, example: str) -> None:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be text such as {example!r}, not {value!r}")


def _as_pmt(packet: dict[str, str | int]) -> pmt.pmt_base:
    """PMT takes Python's own numbers, but not NumPy's."""
    fields = {}
    for name, value in packet.items():
        fields[name] = value.item() if isinstance(value, np.generic) else value
    return pmt.to_pmt(fields)


def encoder(n: int, rate: str, codewords: int = 1) -> fec.generic_encoder:
    """An encoder for the FEC blocks. A streaming block hands it `codewords` at a time."""
    _check_counts(n=n, codewords=codewords)
    _check_text("rate", rate, "1/2")
    return _bindings.make_encoder(n, rate, codewords)


def decoder(
    n: int, rate: str, codewords: int = 1, algorithm: str = "fast", max_iterations: int = 20
) -> fec.generic_decoder:
    """A decoder for the FEC blocks. A NaN is an erasure.

    For "fast", "rescue" and "deep", soft bits may have any scale. The others need true LLRs.

    A streaming block waits for `codewords` at a time, and hundreds are several times as fast. But
    with more than 1 it leaves a stream's last few undecoded, which `stream_decoder` does not.
    """
    _check_counts(n=n, codewords=codewords, max_iterations=max_iterations)
    _check_text("rate", rate, "1/2")
    _check_text("algorithm", algorithm, "fast")
    return _bindings.make_decoder(n, rate, codewords, algorithm, max_iterations)


def stream_decoder(
    n: int, rate: str, algorithm: str = "fast", max_iterations: int = 20
) -> gr.gr_python.block:
    """A block from soft bits to bits, which is fast and holds no codeword back.

    The first bit of a codeword that failed has the tag `failed_codeword`.
    """
    _check_counts(n=n, max_iterations=max_iterations)
    _check_text("rate", rate, "1/2")
    _check_text("algorithm", algorithm, "fast")
    return _bindings.make_stream_decoder(n, rate, algorithm, max_iterations)


def frames_to_points(*, append_fcs: bool = False, **packet: str | int) -> gr.gr_python.block:
    """A message block from MAC frames to a packet's constellation points.

    `packet` has fields such as `format="he", mcs=7`, which a PDU's metadata can override.
    """
    return _bindings.make_frames_to_points(_as_pmt(packet), append_fcs)


def points_to_frames(
    *, algorithm: str = "fast", max_iterations: int = 20, **packet: str | int
) -> gr.gr_python.block:
    """A message block from a packet's equalised points to its frames.

    Between them, `packet` and a PDU's metadata must give a `length` or the signalled `symbols`.
    """
    _check_counts(max_iterations=max_iterations)
    _check_text("algorithm", algorithm, "fast")
    return _bindings.make_points_to_frames(_as_pmt(packet), algorithm, max_iterations)
