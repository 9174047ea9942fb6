"""The message blocks, on other people's packets and through noise."""

import json
import unittest
import zlib

import numpy as np
import pmt
from flowgraphs import SHARED, pdu, run_messages
from gnuradio import wifi_ldpc

POINTS = SHARED / "vectors/points"
RANDOM = np.random.default_rng(1)


def transmit(messages, count=1, **settings):
    block = wifi_ldpc.frames_to_points(**settings)
    return run_messages(block, messages, count, ("frames", "points"))


def receive(messages, count=1, port="frames", **settings):
    block = wifi_ldpc.points_to_frames(**settings)
    return run_messages(block, messages, count, ("points", port))


def outside_packets():
    """Each packet's entry in the index, its points at a mean power of 1, and its frames."""
    packets = json.loads((POINTS / "index.json").read_text())
    assert packets
    for packet in packets:
        levels = np.fromfile(POINTS / f"{packet['name']}.points.i16", "<i2") / 256
        bits = packet["bits_per_tone"]
        power = 1 if bits == 1 else 2 * (2**bits - 1) / 3
        points = (levels / np.sqrt(power)).astype(np.float32).view(np.complex64)
        psdu = (POINTS / f"{packet['name']}.psdu.bin").read_bytes()
        yield packet, points, [psdu[at : at + length] for at, length in packet["mpdus"]]


def pick(packet, *keys):
    return {key: packet[key] for key in ("format", "mcs", "bandwidth", "streams", *keys)}


def with_fcs(body):
    return body + zlib.crc32(body).to_bytes(4, "little")


def frame_pdu(frame, **metadata):
    return pdu(np.frombuffer(frame, np.uint8), **metadata)


def aggregate_pdu(frames):
    vector = pmt.make_vector(len(frames), pmt.PMT_NIL)
    for index, frame in enumerate(frames):
        pmt.vector_set(vector, index, pmt.init_u8vector(len(frame), list(frame)))
    return pmt.cons(pmt.make_dict(), vector)


class Packets(unittest.TestCase):
    def test_outside_packets_give_their_frames(self):
        for packet, points, frames in outside_packets():
            signalled = pick(packet, "symbols", "padding_factor", "extra")
            received = receive([pdu(points, **signalled)], len(frames))
            self.assertEqual([data.tobytes() for _, data in received], frames)
            offsets = [metadata["offset"] for metadata, _ in received]
            self.assertEqual(offsets, [at for at, _ in packet["mpdus"]])
            self.assertEqual(received[0][0]["scrambler_seed"], packet["scrambler_seed"])

    def test_a_setting_may_be_a_numpy_number(self):
        ((metadata, _),) = transmit([frame_pdu(with_fcs(b"hello"))], mcs=np.int64(4))
        self.assertEqual(metadata["mcs"], 4)

    def test_a_frame_gives_an_outside_transmitters_points(self):
        packet, points, frames = next(p for p in outside_packets() if p[0]["mcs"] == 7)
        ((metadata, ours),) = transmit([frame_pdu(frames[0])], **pick(packet, "scrambler_seed"))
        self.assertEqual((metadata["symbols"], len(ours)), (packet["symbols"], len(points)))
        # The padding after the frame is the transmitter's choice, and lies in the last symbol.
        before_padding = len(points) - len(points) // packet["symbols"]
        self.assertLess(np.abs(ours - points)[:before_padding].max(), 0.1)

    def test_frames_come_back_through_noise(self):
        bodies = [RANDOM.bytes(length) for length in (30, 701, 2)]
        for mode, frames in [
            ({"format": "ht", "mcs": 3}, bodies[:1]),
            ({"format": "ht", "mcs": 3, "stbc": True}, bodies),
            ({"format": "vht", "mcs": 3, "bandwidth": 80, "streams": 2}, bodies),
            ({"format": "he", "mcs": 3, "ru_tones": 106, "dcm": True}, bodies),
            ({"format": "eht", "mcs": 3, "ru_tones": 1480, "partial_block": 0}, bodies),
        ]:
            ((metadata, points),) = transmit([aggregate_pdu(frames)], append_fcs=True, **mode)
            points = points + RANDOM.normal(0, 0.25, 2 * len(points)).view(complex)
            received = receive([pdu(points.astype(np.complex64), **metadata)], len(frames))
            self.assertEqual([data.tobytes() for _, data in received], list(map(with_fcs, frames)))
            self.assertGreater(received[0][0]["iterations"], 0)

    def test_weights_erase_jammed_tones(self):
        frame = with_fcs(RANDOM.bytes(200))
        ((metadata, points),) = transmit([frame_pdu(frame)], format="vht", mcs=3)
        points = points.reshape(-1, 52).copy()
        points[:, :12] = 5 + 5j
        weights = (np.arange(52) >= 12).astype(np.float32)
        messages = [
            pdu(points.ravel(), **metadata),
            pdu(points.ravel(), weights=weights, **metadata),
        ]
        results = receive(messages, 2, port="psdu")
        self.assertEqual([metadata["success"] for metadata, _ in results], [False, True])
        ((_, only_good_frame),) = receive(messages)
        self.assertEqual(only_good_frame.tobytes(), frame)

    def test_the_wrong_one_of_he_and_eht_is_named(self):
        ((metadata, points),) = transmit([frame_pdu(with_fcs(b"hello"))], format="he", mcs=3)
        messages = [pdu(points, **{**metadata, "format": name}) for name in ("eht", "he")]
        (wrong, _), (right, _) = receive(messages, 2, "psdu")
        self.assertEqual((wrong["success"], wrong["diagnosis"]), (False, "he"))
        self.assertTrue(right["success"] and right["fcs_valid"] and "diagnosis" not in right)

    def test_a_bad_message_costs_only_itself(self):
        frame = with_fcs(b"hello")
        bad = [pmt.intern("text"), frame_pdu(frame, mcs=99), frame_pdu(frame, mcs=1.5)]
        ((metadata, points),) = transmit([*bad, frame_pdu(frame)])
        bad = [pdu(points), pdu(points[:-1], **metadata), pdu(points * np.nan, **metadata)]
        ((_, received),) = receive([*bad, pdu(points, **metadata)])
        self.assertEqual(received.tobytes(), frame)

    def test_bad_settings_are_refused(self):
        for settings in [{"format": "ofdm"}, {"mcs": 99}, {"bandwith": 40}]:
            self.assertRaises(ValueError, wifi_ldpc.frames_to_points, **settings)
        self.assertRaises(ValueError, wifi_ldpc.points_to_frames, algorithm="quick")
