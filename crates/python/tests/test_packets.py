"""Signalled plans, the streaming receiver, points and frames."""

import dataclasses
import json
import os
import zlib
from pathlib import Path

import numpy as np
import pytest
from known import ROOT, bits, vectors
from wifi_ldpc import Frame, Packet, Receiver, build_ampdu

OUTSIDE = Path(os.environ.get("WIFI_LDPC_SHARED", ROOT.parent / "shared")) / "vectors" / "points"


def with_fcs(body: bytes) -> bytes:
    return body + zlib.crc32(body).to_bytes(4, "little")


def test_all_that_a_packet_has_room_for_comes_back() -> None:
    packet = Packet(format="vht", mcs=4, length=100)
    psdu = bytes(range(115))
    assert packet.psdu_length == 115
    received = packet.decode(1.0 - 2.0 * packet.encode(psdu))
    assert (received.psdu, received.full_psdu) == (psdu[:100], psdu)


def test_signalled_fields_receive_the_known_packets() -> None:
    for vector in vectors("packets"):
        options, plan = dict(vector["packet"]), vector["plan"]
        if options["format"] == "ht":
            continue
        options.update(length=None, extra=plan["extra"])
        packet = Packet(**options, symbols=plan["n_sym"], padding_factor=plan["padding_factor"])
        assert vars(packet.plan()) == plan
        llrs = 2.0 * bits(vector["coded"], plan["n_avbits"]) - 1.0
        assert packet.decode(llrs, llr_sign="positive-is-one").psdu.hex().startswith(vector["psdu"])


def test_raw_sizes_give_the_plan_of_their_mcs() -> None:
    assert Packet(n_cbps=208, rate="3/4", length=100).plan() == Packet(mcs=4, length=100).plan()


@pytest.mark.parametrize("vector", vectors("packets"), ids=lambda vector: vector["name"])
def test_a_known_packet_is_received_symbol_by_symbol(vector: dict) -> None:
    packet = Packet(**vector["packet"])
    llrs = 1.0 - 2.0 * bits(vector["coded"], packet.plan().n_avbits)
    receiver = Receiver(packet)
    *earlier, last = np.split(llrs, np.cumsum(packet.symbol_bits())[:-1])
    codewords = [codeword for symbol in earlier for codeword in receiver.push(symbol)]
    with pytest.raises(ValueError, match=r"expected|nothing"):
        receiver.finish()
    codewords += receiver.push(last)
    assert [codeword.index for codeword in codewords] == list(range(packet.plan().n_cw))
    assert b"".join(codeword.octets for codeword in codewords).hex().startswith(vector["psdu"])
    received = receiver.finish()
    assert received.success
    assert received.psdu.hex() == vector["psdu"]


def test_qpsk_points_are_the_coded_bits() -> None:
    packet = Packet(mcs=1, length=20)
    levels = (2.0 * packet.encode(bytes(20)) - 1.0) / np.sqrt(2)
    points = packet.encode_points(bytes(20))
    assert points.shape == (packet.plan().n_sym, 1, 52)
    assert np.allclose(points.ravel(), levels[::2] + 1j * levels[1::2])


def test_frames_come_back_from_points_with_jammed_tones() -> None:
    frames = [with_fcs(b"the first frame"), with_fcs(b"and the second")]
    packet = Packet(format="he", mcs=3, streams=2, length=len(build_ampdu(frames, "he")))
    points = packet.encode_points(build_ampdu(frames, "he", length=packet.psdu_length))
    weights = np.ones(points.shape[1:])
    points[:, :, ::4] = 5 + 5j
    weights[:, ::4] = 0
    assert not packet.decode_points(points).success
    expected = [Frame(4, frames[0], True), Frame(28, frames[1], True)]
    assert packet.decode_points(points, weights=weights).frames() == expected

    receiver = Receiver(packet)
    for symbol in points:
        receiver.push_points(symbol, weights)
    with pytest.raises(ValueError, match="not both"):
        receiver.push([1.0])
    assert receiver.finish().frames() == expected


def test_the_partial_block_moves_points_and_not_bits() -> None:
    last = Packet(format="eht", mcs=3, width="996+484", length=400)
    first = dataclasses.replace(last, partial_block=0)
    psdu = bytes(range(200)) * 2
    assert (first.encode(psdu) == last.encode(psdu)).all()
    assert first.decode_points(first.encode_points(psdu)).psdu == psdu
    assert not last.decode_points(first.encode_points(psdu)).success


@pytest.mark.parametrize("format", ["ht", "n", "802.11n"])
def test_a_bare_psdu_is_one_frame(format: str) -> None:
    packet = Packet(format=format, mcs=0, length=9)
    for psdu, is_valid in [(with_fcs(b"frame"), True), (b"frame1234", False)]:
        assert packet.decode(1.0 - 2.0 * packet.encode(psdu)).frames() == [Frame(0, psdu, is_valid)]


def test_the_wrong_one_of_he_and_eht_is_no_success() -> None:
    frame = with_fcs(b"a frame")
    psdu = build_ampdu([frame], "he")
    he, eht = (Packet(format=format, mcs=2, length=len(psdu)) for format in ["he", "eht"])
    points = he.encode_points(psdu)
    right, wrong = he.decode_points(points), eht.decode_points(points)
    assert (right.success, right.fcs_valid, right.diagnosis) == (True, True, None)
    assert right.good_frames() == [frame]
    assert wrong.converged.all()
    assert (wrong.success, wrong.fcs_valid, wrong.good_frames()) == (False, False, [])
    assert (wrong.diagnosis.cause, wrong.diagnosis.confirmed) == ("he", True)


def test_the_opposite_sign_is_no_success() -> None:
    packet = Packet(mcs=0, length=370)
    received = packet.decode(2.0 * packet.encode(with_fcs(bytes(366))) - 1.0)
    assert received.converged.all()
    assert not received.success
    assert received.diagnosis.message.endswith("the opposite sign gives a valid FCS")


def test_points_show_their_snr_and_their_gain() -> None:
    packet, random = Packet(format="he", mcs=11, length=1000), np.random.default_rng(1)
    psdu = random.bytes(1000)
    points = packet.encode_points(psdu)
    noise = random.normal(scale=np.sqrt(0.5e-4), size=(2, *points.shape))
    received = packet.decode_points(0.94 * (points + noise[0] + 1j * noise[1]))
    assert received.psdu == psdu
    assert received.snr_db == pytest.approx(40, abs=1)
    assert received.gain == pytest.approx(0.94, abs=0.005)
    from_llrs = packet.decode(1.0 - 2.0 * packet.encode(psdu))
    assert (from_llrs.snr_db, from_llrs.gain) == (None, None)


def test_a_doubtful_mode_warns() -> None:
    with pytest.warns(UserWarning, match="probably does not exist"):
        Packet(format="eht", mcs=15, width="3x996+484", length=10)


@pytest.mark.skipif(not OUTSIDE.exists(), reason="NOT CHECKED: the outside packets are absent")
def test_outside_points_give_their_frames() -> None:
    entries = json.loads((OUTSIDE / "index.json").read_text())
    assert entries
    for entry in entries:
        names = ["format", "mcs", "streams", "symbols", "padding_factor", "extra"]
        packet = Packet(width=entry["bandwidth"], **{name: entry[name] for name in names})
        levels = np.fromfile(OUTSIDE / f"{entry['name']}.points.i16", "<i2") / 256
        size = 2 ** entry["bits_per_tone"]
        power = 1 if size == 2 else 2 * (size - 1) / 3
        received = packet.decode_points((levels[::2] + 1j * levels[1::2]) / np.sqrt(power))
        frames = received.frames()
        assert [[frame.offset, len(frame.octets)] for frame in frames] == entry["mpdus"]
        psdu = (OUTSIDE / f"{entry['name']}.psdu.bin").read_bytes()
        assert all(psdu.startswith(frame.octets, frame.offset) for frame in frames)
        assert all(frame.octets == with_fcs(frame.octets[:-4]) for frame in frames)
