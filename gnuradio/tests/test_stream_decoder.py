"""The module's own block for a stream of codewords."""

import json
import time
import unittest

import numpy as np
import pmt
from flowgraphs import SHARED, bits_of, run_stream, through_noise
from gnuradio import blocks, gr, pdu, wifi_ldpc

VECTORS = json.loads((SHARED / "vectors/codewords.json").read_text())["vectors"]


def outside_codewords(n, rate, count):
    """Another implementation's codewords, one a row, as often as it takes."""
    known = [bits_of(v["codeword"], n) for v in VECTORS if (v["n"], v["rate"]) == (n, rate)]
    return np.array([known[index % len(known)] for index in range(count)])


def graph_around(soft_bits, *settings):
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    source = blocks.vector_source_f(soft_bits.ravel())
    graph.connect(source, wifi_ldpc.stream_decoder(*settings), sink)
    return graph, sink


def noisy(codewords, sigma):
    return through_noise(codewords.ravel(), sigma).reshape(codewords.shape)


class StreamDecoder(unittest.TestCase):
    def test_every_whole_codeword_comes_out(self):
        # The last count is more than its buffers hold.
        for n, rate, k, count in [
            (648, "1/2", 324, 1),
            (1296, "2/3", 864, 37),
            (1944, "5/6", 1620, 1201),
        ]:
            codewords = outside_codewords(n, rate, count)
            soft_bits = np.append(noisy(codewords, 0.4), np.ones(n - 1))
            decoded = run_stream(
                blocks.vector_source_f(soft_bits), wifi_ldpc.stream_decoder(n, rate)
            )
            np.testing.assert_array_equal(decoded, codewords[:, :k].ravel())

    def test_a_live_stream_waits_for_no_second_codeword(self):
        (codeword,) = outside_codewords(648, "1/2", 1)
        graph, sink = gr.top_block(), blocks.vector_sink_b()
        source = pdu.pdu_to_tagged_stream(gr.types.float_t, "length")
        graph.connect(source, wifi_ldpc.stream_decoder(648, "1/2"), sink)
        graph.start()
        soft_bits = pmt.to_pmt(through_noise(codeword, 0.4).astype(np.float32))
        source._post(pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, soft_bits))
        # The limit only keeps a failure from hanging.
        deadline = time.monotonic() + 60
        while len(sink.data()) < 324 and time.monotonic() < deadline:
            time.sleep(0.01)
        decoded = sink.data()
        graph.stop()
        graph.wait()
        np.testing.assert_array_equal(decoded, codeword[:324])

    def test_failures_are_tagged_and_a_nan_is_an_erasure(self):
        codewords = outside_codewords(648, "1/2", 40)
        soft_bits = noisy(codewords, 0.5)
        failures = [0, 17, 39]
        soft_bits[failures] = noisy(codewords[failures], 3.0)
        soft_bits[20, ::50] = np.nan
        graph, sink = graph_around(soft_bits, 648, "1/2")
        graph.run()
        tags = [(tag.offset, pmt.to_python(tag.key)) for tag in sink.tags()]
        self.assertEqual(tags, [(324 * index, "failed_codeword") for index in failures])
        is_wrong = (np.reshape(sink.data(), (40, 324)) != codewords[:, :324]).any(axis=1)
        self.assertEqual(np.flatnonzero(is_wrong).tolist(), failures)

    def test_its_input_has_a_large_buffer_in_every_run(self):
        codewords = outside_codewords(648, "1/2", 3)
        block = wifi_ldpc.stream_decoder(648, "1/2")
        for _ in range(2):
            source = blocks.vector_source_f(noisy(codewords, 0.4).ravel())
            np.testing.assert_array_equal(run_stream(source, block), codewords[:, :324].ravel())
            self.assertGreater(source.max_output_buffer(0), 1_000_000)

    def test_the_settings_are_used_or_refused(self):
        codewords = outside_codewords(648, "1/2", 1)
        soft_bits = noisy(codewords, 0.68)
        for algorithm, failures in [("fast", 1), ("rescue", 0)]:
            graph, sink = graph_around(soft_bits, 648, "1/2", algorithm, 0)
            graph.run()
            self.assertEqual(len(sink.tags()), failures)
        for settings in [(648, "4/5"), (648, 0.5), (648, "1/2", "quick"), (648, "1/2", "fast", -1)]:
            self.assertRaises(ValueError, wifi_ldpc.stream_decoder, *settings)
