"""What a PHY needs: signal fields, tones, LLRs from points, and arrays of any clear shape."""

import zlib

import numpy as np
import pytest
import wifi_ldpc
from wifi_ldpc import Packet, Preamble, PreambleParams, Receiver

CHIP_HE = "1111000000000010000011000011111111000010101000000000"
CHIP_U_SIG = "0000000000000111111111111110100000100100000110000000"
CHIP_EHT_SIG = "0000101001110111100000000000000000011000010010000000"
HT = "111000000001111000000000111100100001011010000000"


@pytest.mark.parametrize(
    ("length", "fields", "symbols", "octets"),
    [
        (172, {"he_sig_a": CHIP_HE}, 15, 1773),
        (156, {"u_sig": CHIP_U_SIG, "eht_sig": CHIP_EHT_SIG}, 11, 305),
        (21, {"ht_sig": HT}, 4, 120),
    ],
)
def test_real_fields_give_their_packets_and_are_made_again(length, fields, symbols, octets):
    read = Preamble.read(length, **fields)
    assert (read.packet.plan().n_sym, read.packet.psdu_length) == (symbols, octets)
    made = Preamble.of(read.packet, read.params)
    assert (made.l_sig_length, "".join(map(str, made.bits))) == (length, "".join(fields.values()))


def test_a_preamble_tells_its_mode_timing_and_tones():
    read = Preamble.read(172, he_sig_a=[int(bit) for bit in CHIP_HE])
    assert (read.packet.mcs, read.packet.width, read.params.ltf_size) == (1, 80, 2)
    assert list(read.symbol_starts_ns[:2]) == [43200, 56800]
    assert list(read.tones.pilots[8:10]) == [24, 92]
    assert Preamble.of(Packet(format="vht", mcs=0, length=104)).service == 62208
    assert Packet(format="he", mcs=0, symbols=9, padding_factor=0).plan().padding_factor == 4


def test_each_refusal_has_its_own_exception():
    for error, length, fields in [
        (wifi_ldpc.CrcError, 172, {"he_sig_a": "0" + CHIP_HE[1:]}),
        (wifi_ldpc.ReservedError, 173, {"he_sig_a": CHIP_HE}),
        (wifi_ldpc.BccError, 51, {"vht_sig_a": "101011111100000000000001000000010101110011000000"}),
        (
            wifi_ldpc.MultiUserError,
            172,
            {"he_sig_a": "0111000000000010000011000011111111000010101101000000"},
        ),
        (wifi_ldpc.SignalError, 171, {"he_sig_a": CHIP_HE}),
        (ValueError, 172, {"he_sig_a": "2" + CHIP_HE[1:]}),
        (ValueError, 156, {"u_sig": CHIP_U_SIG}),
    ]:
        with pytest.raises(ValueError) as raised:
            Preamble.read(length, **fields)
        assert raised.type is error
    with pytest.raises(ValueError, match="guard interval"):
        Preamble.of(Packet(mcs=0, length=9), PreambleParams(guard_interval_ns=1600))


def test_data_tones_come_out_of_bins_and_go_back():
    tones = Packet(format="he", mcs=0, width=26, length=9).tones(bandwidth=80, index=19)
    assert (list(tones.pilots), tones.fft_size, tones.data[0]) == ([-10, 10], 1024, -16)
    natural = np.tile(np.fft.fftfreq(2048, 1 / 2048), (3, 1))
    for order, bins in [("natural", natural), ("shifted", np.fft.fftshift(natural, axes=-1))]:
        data = tones.extract(bins, order)
        assert (data == tones.data).all()
        kept = np.where(np.isin(bins, tones.data), bins, 0)
        assert (tones.insert(data, order, fft_size=2048) == kept).all()
    with pytest.raises(ValueError, match="1024 or more"):
        tones.extract(natural.T)


@pytest.mark.parametrize("stbc", [False, True])
def test_llrs_from_points_are_the_coded_bits_without_padding(stbc):
    packet = Packet(format="he", mcs=4, stbc=stbc, length=200)
    assert packet.plan().padding_factor < 4
    psdu = bytes(range(200))
    llrs = packet.demap(packet.encode_points(psdu), weights=np.full(234, 10))
    assert ((llrs < 0) == packet.encode(psdu)).all()
    # In 16-QAM the nearest other level is 2 away, in units of the root of 10.
    assert np.isclose(abs(llrs).min(), 4)


def faded(streams, length):
    packet = Packet(format="he", mcs=3, streams=streams, length=length)
    psdu = bytes(i % 251 for i in range(length))
    points = packet.encode_points(psdu)
    weights = np.ones((streams, 234))
    points[:, -1, :50] *= -1
    weights[-1, :50] = 0
    return packet, psdu, points, weights


def test_a_shape_with_one_meaning_is_read_rightly():
    packet, psdu, points, weights = faded(1, 220)
    assert points.shape == (4, 1, 234)
    for shaped in [points, points.ravel(), points[:, 0], points[:, 0].T, points.T]:
        assert packet.decode_points(shaped, weights=weights.T).psdu == psdu

    packet, psdu, points, weights = faded(2, 330)
    assert points.shape == (3, 2, 234)
    each = np.broadcast_to(weights, points.shape)
    merged = [points.reshape(6, 234), points.reshape(3, 468), points.reshape(3, 2, 2, 117)]
    for shaped in [points.T, points.transpose(2, 0, 1), points.transpose(1, 0, 2), *merged]:
        for shaped_weights in [weights.T, each.T]:
            assert packet.decode_points(shaped, weights=shaped_weights).psdu == psdu
    receiver = Receiver(packet)
    for symbol in points:
        receiver.push_points(symbol.T, weights.T)
    assert receiver.finish().psdu == psdu


def test_any_other_shape_is_refused_with_the_one_expected():
    packet, _, points, _ = faded(2, 220)
    assert points.shape == (2, 2, 234)
    for shaped in [points.T, points.reshape(4, 234).T, points[:, :, 1:]]:
        with pytest.raises(ValueError, match=r"shape \(2, 2, 234\)"):
            packet.decode_points(shaped)


def test_a_flat_array_that_was_cut_into_rows_is_taken_with_a_warning():
    packet, psdu, points, weights = faded(2, 220)
    with pytest.warns(UserWarning, match=r"shape \(2, 2, 234\)"):
        assert packet.decode_points(points.reshape(8, 117), weights=weights).psdu == psdu
    with pytest.warns(UserWarning, match=r"shape \(2, 234\)"):
        assert packet.decode_points(points, weights=weights.reshape(4, 117)).psdu == psdu


def test_the_fcs_is_crc_32():
    assert wifi_ldpc.fcs(b"a frame") == zlib.crc32(b"a frame").to_bytes(4, "little")
