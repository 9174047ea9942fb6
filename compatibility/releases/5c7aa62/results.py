"""Calls of what this release added to the Python package. `noisy` turns bits into int8 LLRs."""

import pickle
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import wifi_ldpc
from wifi_ldpc import Code, MatrixCode, Packet, Receiver, Settings, simulate

Noisy = Callable[[Any], Any]
Results = Iterator[tuple[str, Any]]
FRAME = b"123456789\x26\x39\xf4\xcb"


def codewords(noisy: Noisy) -> Results:
    bits = wifi_ldpc.to_bits("c0ffee", 30, bit_order="lsb")
    yield "bits", bits
    yield "bytes", wifi_ldpc.to_bytes(bits)
    yield "hex", wifi_ldpc.to_hex(bits, bit_order="lsb")
    for code in [Code(648, "3/4"), Code(672, "13/16"), Code(3888, "1/2")]:
        llrs = noisy(code.encode("deadbeef"))
        yield f"{code.n} base matrix, Z = {code.z}", code.base_matrix()
        yield f"{code.n} soft", code.decode(llrs, soft=True, codeword=True, threads=2)
        yield f"{code.n} units", code.decode(-llrs, llr_sign="positive-is-one", llr_units=8)
    code = Code(648, "1/2")
    for algorithm in ["deep:2", "model:llr=5"]:
        yield algorithm, code.decode(noisy(code.encode("01")), Settings(algorithm=algorithm))


def matrices(noisy: Noisy) -> Results:
    table = MatrixCode.from_base_matrix([[0, 0, 0, 0, 0], [0, 1, 2, 3, 4]], 7)
    copy = pickle.loads(pickle.dumps(MatrixCode(table.parity_check())))
    yield "information positions", table.information_positions
    yield "table found in H", copy.base_matrix()
    llrs = noisy(table.encode("a5"))
    yield "matrix by default", copy.decode(llrs)
    yield "matrix with fast", table.decode(llrs, Settings(algorithm="fast"), soft=True)
    yield "matrix with a scale", table.decode(llrs / 4, Settings(scale=3), soft=True)
    yield "simulate a matrix", simulate(table, 3, frames=30)[0].frame_errors


def packets(noisy: Noisy) -> Results:
    """From points, the PSDU is promised and the iteration counts are not."""
    raw = Packet(n_cbps=208, rate="3/4", length=100)
    yield "raw mode", raw.plan()
    receiver = Receiver(raw)
    yield "codeword", receiver.push(noisy(raw.encode(FRAME + bytes(87), service=256)))[0]
    yield "finish", receiver.finish()
    for packet in [
        Packet(format="vht", mcs=8, width=80, streams=2, length=40),
        Packet(format="he", mcs=3, width=242, dcm=True, symbols=4, padding_factor=2),
        Packet(format="eht", mcs=13, width="2x996+484", partial_block=0, length=40),
    ]:
        psdu = wifi_ldpc.build_ampdu([FRAME, FRAME], packet.format, length=packet.psdu_length)
        points = packet.encode_points(psdu[: packet.length])
        received = packet.decode_points(points, weights=np.ones(points.shape[1:]))
        yield f"{packet.format} symbol bits", packet.symbol_bits()
        yield f"{packet.format} points", np.round(4096 * points.view(np.float32)).astype(np.int16)
        yield f"{packet.format} PSDU", (received.success, received.psdu[:40].hex())
        yield f"{packet.format} frame", received.frames()[1]
        receiver = Receiver(packet)
        pushed = [word.octets for symbol in points for word in receiver.push_points(symbol)]
        yield f"{packet.format} by symbols", b"".join(pushed)[:40]


def results(noisy: Noisy) -> Results:
    yield from codewords(noisy)
    yield from matrices(noisy)
    yield from packets(noisy)
