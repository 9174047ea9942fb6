"""Makes soft bits, and runs one block in a flowgraph with no display."""

import os
import time
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr

SHARED = Path(os.environ.get("WIFI_LDPC_SHARED", Path(__file__).parents[3] / "shared"))
RANDOM = np.random.default_rng(1)


def through_noise(coded, sigma):
    return 2.0 * coded - 1.0 + RANDOM.normal(0, sigma, len(coded))


def bits_of(text, count):
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), bitorder="little")[:count]


def run_stream(source, block):
    """The bytes that `block` makes of all that `source` gives."""
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(source, block, sink)
    graph.run()
    return np.array(sink.data(), np.uint8)


def pdu(data, **metadata):
    return pmt.cons(pmt.to_pmt(metadata), pmt.to_pmt(data))


def run_messages(block, messages, count, ports=("in", "out")):
    """Posts the messages, and gives the metadata and the data of the `count` PDUs that result."""
    graph, sink = gr.top_block(), blocks.message_debug()
    graph.msg_connect(block, ports[1], sink, "store")
    graph.start()
    for message in messages:
        block._post(pmt.intern(ports[0]), message)
    # A graph of messages never ends by itself. The limit only keeps a failure from hanging.
    deadline = time.monotonic() + 60
    while sink.num_messages() < count and time.monotonic() < deadline:
        time.sleep(0.01)
    graph.stop()
    graph.wait()
    assert sink.num_messages() == count, f"got {sink.num_messages()} messages of {count}"
    results = [sink.get_message(index) for index in range(count)]
    return [(pmt.to_python(pmt.car(each)), pmt.to_python(pmt.cdr(each))) for each in results]
