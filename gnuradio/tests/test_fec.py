"""The FEC API objects, in each of GNU Radio's blocks that take them."""

import csv
import json
import unittest

import numpy as np
import pmt
from flowgraphs import RANDOM, SHARED, bits_of, pdu, run_messages, run_stream, through_noise
from gnuradio import blocks, fec, gr, wifi_ldpc


def encode(n, rate, bits, codewords=1):
    block = fec.extended_encoder(wifi_ldpc.encoder(n, rate, codewords), None, "11")
    return run_stream(blocks.vector_source_b(bits.tolist()), block)


def decode(soft_bits, decoder):
    block = fec.extended_decoder(decoder, None)
    return run_stream(blocks.vector_source_f(soft_bits.tolist()), block)


class Streams(unittest.TestCase):
    def check_both_ways(self, n, rate, codeword):
        k = wifi_ldpc.encoder(n, rate).get_input_size()
        np.testing.assert_array_equal(encode(n, rate, codeword[:k]), codeword)
        decoded = decode(through_noise(codeword, 0.4), wifi_ldpc.decoder(n, rate))
        np.testing.assert_array_equal(decoded, codeword[:k])

    def test_the_codewords_of_another_implementation(self):
        vectors = json.loads((SHARED / "vectors/codewords.json").read_text())["vectors"]
        one_of_each = {(vector["n"], vector["rate"]): vector for vector in vectors}
        self.assertEqual(len(one_of_each), 12)
        for (n, rate), vector in one_of_each.items():
            self.check_both_ways(n, rate, bits_of(vector["codeword"], n))

    def test_the_codes_of_802_11bn_and_802_11ad(self):
        one_of_each = {}
        for name in ("uhr", "dmg"):
            lines = (SHARED / f"vectors/{name}-codewords.tsv").read_text().splitlines()
            for row in csv.DictReader(lines, delimiter="\t"):
                one_of_each[row["code"]] = np.array(list(row["codeword_bits"]), np.uint8)
        self.assertEqual(len(one_of_each), 8)
        for code, codeword in one_of_each.items():
            # A name such as n672_r1316 ends in the two halves of its rate.
            n, digits = len(codeword), code.split("_r")[1]
            rate = f"{digits[: len(digits) // 2]}/{digits[len(digits) // 2 :]}"
            self.check_both_ways(n, rate, codeword)

    def test_noise_is_corrected_at_any_scale_and_frame_size(self):
        bits = RANDOM.integers(0, 2, 40 * 324)
        coded = encode(648, "1/2", bits, codewords=4)
        soft_bits = through_noise(coded, 0.68)
        self.assertGreater(np.mean((soft_bits > 0) != coded), 0.06)
        for scale, codewords in [(1, 1), (1e-3, 20), (500, 40)]:
            decoder = wifi_ldpc.decoder(648, "1/2", codewords)
            np.testing.assert_array_equal(decode(scale * soft_bits, decoder), bits)
            self.assertGreater(decoder.get_iterations(), 1)

    def test_the_algorithm_and_the_iterations_are_used(self):
        bits = RANDOM.integers(0, 2, 324)
        soft_bits = through_noise(encode(648, "1/2", bits), 0.68)
        unaided = decode(soft_bits, wifi_ldpc.decoder(648, "1/2", max_iterations=0))
        self.assertGreater(np.count_nonzero(unaided != bits), 10)
        rescue = wifi_ldpc.decoder(648, "1/2", algorithm="rescue", max_iterations=0)
        np.testing.assert_array_equal(decode(soft_bits, rescue), bits)

    def test_a_nan_is_an_erasure(self):
        bits = RANDOM.integers(0, 2, 540)
        soft_bits = through_noise(encode(648, "5/6", bits), 0.1)
        soft_bits[::50] = np.nan
        np.testing.assert_array_equal(decode(soft_bits, wifi_ldpc.decoder(648, "5/6")), bits)

    def test_bad_settings_are_refused(self):
        for settings in [(648, "4/5"), (648, "1/2x"), (600, "1/2"), (648, "1/2", 0)]:
            self.assertRaises(ValueError, wifi_ldpc.encoder, *settings)
        self.assertRaises(ValueError, wifi_ldpc.decoder, 648, "1/2", algorithm="quick")

    def test_settings_of_the_wrong_type_are_refused_by_name(self):
        self.assertRaisesRegex(ValueError, "rate", wifi_ldpc.encoder, 648, 0.5)
        self.assertRaisesRegex(ValueError, "codewords", wifi_ldpc.decoder, 648, "1/2", "deep")
        self.assertRaisesRegex(ValueError, "codewords", wifi_ldpc.decoder, 648, "1/2", -1)


class Frames(unittest.TestCase):
    """648 rate 2/3 has 432 bits, or 54 bytes, in a payload."""

    def setUp(self):
        self.bits = RANDOM.integers(0, 2, 3 * 432).astype(np.uint8)
        self.coded = encode(648, "2/3", self.bits)
        self.soft_bits = through_noise(self.coded, 0.5).astype(np.float32)
        self.encoder = wifi_ldpc.encoder(648, "2/3")
        self.decoder = wifi_ldpc.decoder(648, "2/3")

    def test_tagged_streams(self):
        def tags(*lengths):
            starts = np.cumsum([0, *lengths]).tolist()
            return [
                gr.tag_utils.python_to_tag((start, pmt.intern("length"), pmt.from_long(length)))
                for start, length in zip(starts, lengths, strict=False)
            ]

        source = blocks.vector_source_b(self.bits.tolist(), tags=tags(432, 2 * 432))
        block = fec.extended_tagged_encoder(self.encoder, "11", "length")
        np.testing.assert_array_equal(run_stream(source, block), self.coded)
        source = blocks.vector_source_f(self.soft_bits.tolist(), tags=tags(2 * 648, 648))
        block = fec.extended_tagged_decoder(self.decoder, lentagname="length")
        np.testing.assert_array_equal(run_stream(source, block), self.bits)

    def test_messages_of_bits(self):
        ((_, coded),) = run_messages(fec.async_encoder(self.encoder), [pdu(self.bits)], 1)
        np.testing.assert_array_equal(coded, self.coded)
        ((_, bits),) = run_messages(fec.async_decoder(self.decoder), [pdu(self.soft_bits)], 1)
        np.testing.assert_array_equal(bits, self.bits)

    def test_messages_of_bytes(self):
        payload = np.packbits(self.bits, bitorder="little")
        ((_, coded),) = run_messages(fec.async_encoder(self.encoder, True), [pdu(payload)], 1)
        np.testing.assert_array_equal(np.unpackbits(coded, bitorder="little"), self.coded)
        block = fec.async_decoder(self.decoder, True)
        ((_, decoded),) = run_messages(block, [pdu(self.soft_bits)], 1)
        np.testing.assert_array_equal(decoded, payload)

    def test_a_partial_codeword_of_a_message_becomes_filler(self):
        ((_, bits),) = run_messages(fec.async_decoder(self.decoder), [pdu(self.soft_bits[:972])], 1)
        np.testing.assert_array_equal(bits, np.pad(self.bits[:432], (0, 216)))

    def test_only_whole_codewords_of_a_message_are_encoded(self):
        ((_, coded),) = run_messages(fec.async_encoder(self.encoder), [pdu(self.bits[:500])], 1)
        np.testing.assert_array_equal(coded, self.coded[:648])
