"""Measures the decoder in a flowgraph, beside the C library and GNU Radio's own decoder.

All three get the same matrix, BPSK over AWGN, and up to 20 iterations. Run it with GNU Radio's
Python, with this module installed and `wifi-ldpc` on the PATH.
"""

import argparse
import ctypes
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
from gnuradio import blocks, fec, gr, wifi_ldpc
from numpy.typing import NDArray

Bits = NDArray[np.uint8]
SoftBits = NDArray[np.float32]

ITERATIONS = 20
# The codewords that a timing goes round. Their soft bits fit a second-level or third-level cache.
POOL = 256
# What `stream_decoder` asks for by itself, in items.
LARGE_BUFFER = 1 << 20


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


@dataclass(frozen=True)
class Timing:
    """A decoder's bits, and how long they took by the wall clock and on its own thread."""

    bits: int
    wall_seconds: float
    thread_seconds: float

    @property
    def mbps(self) -> NDArray[np.float64]:
        return self.bits / np.array([self.wall_seconds, self.thread_seconds]) / 1e6


def thread_seconds_of(block: gr.gr_python.block) -> float:
    """The CPU time of a running block's thread, to which Linux gives the start of its name."""
    for task in Path("/proc/self/task").iterdir():
        if (task / "comm").read_text().startswith(block.name()[:11]):
            return int((task / "schedstat").read_text().split()[0]) / 1e9
    raise RuntimeError(f"{block.name()} has no thread")


def time_block(
    block: gr.gr_python.block, soft_bits_file: str, seconds: float, buffered_items: int = 0
) -> Timing:
    """From the start of a flowgraph that has the cheapest source and sink there are."""
    graph = gr.top_block()
    source = blocks.file_source(gr.sizeof_float, soft_bits_file, True)
    if buffered_items:
        source.set_min_output_buffer(0, buffered_items)
        block.set_min_output_buffer(0, buffered_items)
    graph.connect(source, block, blocks.null_sink(1))
    start = time.perf_counter()
    graph.start()
    time.sleep(seconds)
    timing = Timing(block.nitems_written(0), time.perf_counter() - start, thread_seconds_of(block))
    graph.stop()
    graph.wait()
    return timing


class CodeName(ctypes.Structure):
    _fields_ = [(name, ctypes.c_uint32) for name in ("n", "numerator", "denominator")]


def time_library(link: Link, soft_bits: SoftBits, seconds: float) -> Timing:
    """`wifi_ldpc_decode_f32` on the same soft bits, a whole pool in each call."""
    library = ctypes.CDLL("libwifi_ldpc.so.0")
    code = CodeName(link.n, *Fraction(link.rate).as_integer_ratio())
    decoder = ctypes.c_void_p()
    if library.wifi_ldpc_decoder_new(code, None, ctypes.byref(decoder)) != 0:
        raise RuntimeError("the library has no such decoder")
    llrs = -soft_bits
    payloads = np.zeros(POOL * ((link.k + 7) // 8), np.uint8)
    outcomes = np.zeros(POOL, np.uint64)
    buffers: list[object] = []
    for array in (llrs, payloads, outcomes):
        buffers += [ctypes.c_void_p(array.ctypes.data), ctypes.c_size_t(array.size)]

    start, thread_start, bits = time.perf_counter(), time.thread_time(), 0
    while time.perf_counter() < start + seconds:
        if library.wifi_ldpc_decode_f32(decoder, *buffers) != 0:
            raise RuntimeError("the library refused the LLRs")
        bits += POOL * link.k
    timing = Timing(bits, time.perf_counter() - start, time.thread_time() - thread_start)
    library.wifi_ldpc_decoder_free(decoder)
    return timing


def print_speeds(link: Link, seconds: float, rounds: int) -> None:
    """The decoders take turns, so that a noisy machine slows them alike."""
    _, soft_bits = link.send(link.ours()[0], POOL)
    their_encoder, their_decoder = link.theirs()
    with tempfile.NamedTemporaryFile() as our_file, tempfile.NamedTemporaryFile() as their_file:
        soft_bits.tofile(our_file.name)
        link.send(their_encoder, POOL)[1].tofile(their_file.name)

        def time_ours(block: gr.gr_python.block, buffered_items: int = 0) -> Timing:
            return time_block(block, our_file.name, seconds, buffered_items)

        def in_fec_block(decoder: fec.generic_decoder) -> gr.gr_python.block:
            return fec.decoder(decoder, gr.sizeof_float, 1)

        contestants: dict[str, Callable[[], Timing]] = {
            "The library, from floats": lambda: time_library(link, soft_bits, seconds),
            "stream_decoder": lambda: time_ours(wifi_ldpc.stream_decoder(link.n, link.rate)),
            "decoder, codewords=256": lambda: time_ours(in_fec_block(link.ours(256)[1])),
            "decoder, large buffers": lambda: time_ours(in_fec_block(link.ours()[1]), LARGE_BUFFER),
            "decoder, default buffers": lambda: time_ours(in_fec_block(link.ours()[1])),
            "GNU Radio's ldpc_decoder": lambda: time_block(
                in_fec_block(their_decoder), their_file.name, seconds
            ),
        }
        mbps = np.array([[turn().mbps for turn in contestants.values()] for _ in range(rounds)])

    speeds = np.median(mbps, axis=0)
    shares = np.median(mbps / mbps[:, :1], axis=0)
    print(f"  {'Mbit/s':26}{'Wall clock':>18}{'Its own thread':>18}")
    for name, speed, share in zip(contestants, speeds, shares, strict=True):
        print(f"  {name:26}{speed[0]:10.2f}{share[0]:8.1%}{speed[1]:10.2f}{share[1]:8.1%}")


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
    parser.add_argument("--seconds", type=float, default=0.5, help="for each timing")
    parser.add_argument("--rounds", type=int, default=15, help="timings of each decoder")
    options = parser.parse_args()
    with tempfile.NamedTemporaryFile(suffix=".alist") as alist:
        export = ["wifi-ldpc", "matrix", "export", "-n", str(options.n), "-r", options.rate]
        subprocess.run(export, stdout=alist, check=True)
        for ebn0_db in options.ebn0:
            print(f"{options.n} rate {options.rate} at {ebn0_db} dB", flush=True)
            link = Link(options.n, options.rate, alist.name, ebn0_db)
            if options.what == "speed":
                print_speeds(link, options.seconds, options.rounds)
            else:
                print_errors(link, options.frames)


if __name__ == "__main__":
    main()
