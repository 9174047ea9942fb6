"""Calls of the released Python package. `noisy` turns bits into int8 LLRs with fixed noise."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import wifi_ldpc
from wifi_ldpc import Code, Packet, Settings, simulate


def results(noisy: Callable[[Any], Any]) -> Iterator[tuple[str, Any]]:
    code = Code(648, "1/2")
    codewords = code.encode(np.arange(2 * code.k).reshape(2, code.k) % 3 % 2)
    yield "code", code
    yield "encode", codewords
    yield "H", code.parity_check().toarray()
    yield "decode int8", code.decode(noisy(codewords))
    yield "decode floats", code.decode(noisy(codewords) / 7, codeword=True)
    for algorithm in ["fast", "rescue", "fast-normalised:12", "layered-min-sum"]:
        settings = Settings(algorithm=algorithm, max_iterations=2, scale=3, backend="portable")
        yield algorithm, code.decode(noisy(codewords) / 4, settings)
    psdu = b"123456789\x26\x39\xf4\xcb" + bytes(87)
    yield "FCS", wifi_ldpc.fcs_is_valid(psdu[:13])
    yield "back ends", "portable" in wifi_ldpc.backends()
    for packet in [
        Packet(mcs=3, length=100),
        Packet(format="vht", mcs=3, width=80, streams=2, stbc=True, length=100),
        Packet(format="he", mcs=1, width=106, dcm=True, length=100),
        Packet(format="eht", mcs=1, width="484+242", extra=True, length=100),
    ]:
        coded = packet.encode(psdu, scrambler_seed=17)
        yield f"{packet.format} plan", packet.plan()
        yield f"{packet.format} encode", coded
        yield f"{packet.format} decode", packet.decode(noisy(coded))
    yield "simulate", simulate(code, [1.0, 1.5], frames=40, frame_errors=5, seed=3)[1]
    packet = Packet(mcs=3, length=40)
    point = simulate(packet, 6, modulation="16qam", channel="rayleigh", frames=20)[0]
    yield "simulate a packet", point
