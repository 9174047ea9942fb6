"""Measures the decoder in a flowgraph, beside the C library and GNU Radio's own decoder.

All three get the same matrix, BPSK over AWGN, and up to 20 iterations. Run it with GNU Radio's
Python, with this module installed and `wifi-ldpc` on the PATH.
"""

import argparse
import ctypes
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from gnuradio import blocks, fec, gr, wifi_ldpc
from numpy.typing import NDArray

Bits = NDArray[np.uint8]
SoftBits = NDArray[np.float32]

ITERATIONS = 20
# The codewords that a timing goes round. Their soft bits fit a second-level or third-level cache.
POOL = 256


@dataclass(frozen=True)
class Link:
    """A code, with its matrix as a file, and a channel."""

    n: int
    rate: str
    alist: str
    ebn0_db: float

    @property
    def k(self) -> int:
        return int(self.n * Fraction(self.rate))

    @property
    def sigma(self) -> float:
        return float((2 * self.k / self.n * 10 ** (self.ebn0_db / 10)) ** -0.5)

    def ours(self, codewords: int = 1) -> tuple[fec.generic_encoder, fec.generic_decoder]:
        decoder = wifi_ldpc.decoder(self.n, self.rate, codewords, max_iterations=ITERATIONS)
        return wifi_ldpc.encoder(self.n, self.rate), decoder

    def theirs(self) -> tuple[fec.generic_encoder, fec.generic_decoder]:
        """Their decoder goes with their encoder, which chooses where the payload's bits lie."""
        # In 3.10.5 it does best when told half of the true sigma, and fails with all of it.
        decoder = fec.ldpc_decoder.make(self.alist, self.sigma / 2, ITERATIONS)
        return fec.ldpc_encoder_make(self.alist), decoder

    def send(self, encoder: fec.generic_encoder, frames: int) -> tuple[Bits, SoftBits]:
        """Random payloads, and their codewords after the channel."""
        random = np.random.default_rng(1)
        payloads = random.integers(0, 2, frames * self.k, dtype=np.uint8)
        coded = run(blocks.vector_source_b(payloads), fec.encoder(encoder, 1, 1))
        soft_bits = 2.0 * coded - 1.0 + random.normal(0, self.sigma, len(coded))
        return payloads, soft_bits.astype(np.float32)


def run(source: gr.gr_python.block, block: gr.gr_python.block) -> Bits:
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(source, block, sink)
    graph.run()
    return np.array(sink.data(), np.uint8)


def frame_errors(
    link: Link, encoder: fec.generic_encoder, decoder: fec.generic_decoder, frames: int
) -> int:
    payloads, soft_bits = link.send(encoder, frames)
    decoded = run(blocks.vector_source_f(soft_bits), fec.decoder(decoder, gr.sizeof_float, 1))
    return int((decoded != payloads).reshape(frames, link.k).any(axis=1).sum())


def median_mbps(measure: Callable[[], tuple[int, float]]) -> float:
    """The median of five runs, each of which gives its bits and its seconds."""
    runs = [measure() for _ in range(5)]
    return statistics.median(bits / seconds / 1e6 for bits, seconds in runs)


def block_mbps(
    link: Link, encoder: fec.generic_encoder, decoder: fec.generic_decoder, seconds: float
) -> float:
    """By the wall clock, with the scheduler and a source that copies every soft bit."""
    _, soft_bits = link.send(encoder, POOL)

    def measure() -> tuple[int, float]:
        graph = gr.top_block()
        block = fec.decoder(decoder, gr.sizeof_float, 1)
        graph.connect(blocks.vector_source_f(soft_bits, True), block, blocks.null_sink(1))
        start = time.perf_counter()
        graph.start()
        time.sleep(seconds)
        graph.stop()
        graph.wait()
        return block.nitems_written(0), time.perf_counter() - start

    return median_mbps(measure)


class CodeName(ctypes.Structure):
    _fields_ = [(name, ctypes.c_uint32) for name in ("n", "numerator", "denominator")]


def library_mbps(link: Link, seconds: float) -> float:
    """`wifi_ldpc_decode_f32` on the same soft bits, a whole pool in each call."""
    library = ctypes.CDLL("libwifi_ldpc.so.0")
    code = CodeName(link.n, *Fraction(link.rate).as_integer_ratio())
    decoder = ctypes.c_void_p()
    if library.wifi_ldpc_decoder_new(code, None, ctypes.byref(decoder)) != 0:
        raise RuntimeError("the library has no such decoder")
    llrs = -link.send(link.ours()[0], POOL)[1]
    payloads = np.zeros(POOL * ((link.k + 7) // 8), np.uint8)
    outcomes = np.zeros(POOL, np.uint64)
    buffers: list[object] = []
    for array in (llrs, payloads, outcomes):
        buffers += [ctypes.c_void_p(array.ctypes.data), ctypes.c_size_t(array.size)]

    def measure() -> tuple[int, float]:
        start, bits = time.perf_counter(), 0
        while time.perf_counter() < start + seconds:
            if library.wifi_ldpc_decode_f32(decoder, *buffers) != 0:
                raise RuntimeError("the library refused the LLRs")
            bits += POOL * link.k
        return bits, time.perf_counter() - start

    result = median_mbps(measure)
    library.wifi_ldpc_decoder_free(decoder)
    return result


def print_speeds(link: Link, seconds: float) -> None:
    library = library_mbps(link, seconds)
    rows = {"The library, from floats": library}
    for codewords in (1, 16, 64):
        rows[f"Ours, {codewords} in a frame"] = block_mbps(link, *link.ours(codewords), seconds)
    rows["GNU Radio's ldpc_decoder"] = block_mbps(link, *link.theirs(), seconds)
    for name, mbps in rows.items():
        print(f"  {name:26} {mbps:9.2f} Mbit/s {mbps / library:7.1%}")


def print_errors(link: Link, frames: int) -> None:
    for name, pair in [("Ours", link.ours()), ("GNU Radio's ldpc_decoder", link.theirs())]:
        print(f"  {name:26} {frame_errors(link, *pair, frames):9} of {frames} frames wrong")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["speed", "errors"])
    parser.add_argument("-n", type=int, default=1944)
    parser.add_argument("-r", "--rate", default="1/2")
    parser.add_argument("--ebn0", type=float, nargs="+", default=[1.5], help="Eb/N0 in dB")
    parser.add_argument("--frames", type=int, default=1000, help="for each error rate")
    parser.add_argument("--seconds", type=float, default=1.0, help="for each of five timings")
    options = parser.parse_args()
    with tempfile.NamedTemporaryFile(suffix=".alist") as alist:
        export = ["wifi-ldpc", "matrix", "export", "-n", str(options.n), "-r", options.rate]
        subprocess.run(export, stdout=alist, check=True)
        for ebn0_db in options.ebn0:
            print(f"{options.n} rate {options.rate} at {ebn0_db} dB", flush=True)
            link = Link(options.n, options.rate, alist.name, ebn0_db)
            if options.what == "speed":
                print_speeds(link, options.seconds)
            else:
                print_errors(link, options.frames)


if __name__ == "__main__":
    main()
