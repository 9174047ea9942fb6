import threading
import zlib

import numpy as np
import pytest
import wifi_ldpc
from known import bits, vectors
from wifi_ldpc import Code, Packet, Settings


@pytest.mark.parametrize("vector", vectors("encode"), ids=lambda vector: vector["name"])
def test_codewords_are_the_known_ones_and_satisfy_h(vector):
    code = Code(vector["n"], vector["rate"])
    codeword = code.encode(bits(vector["payload"], code.k))
    assert (codeword == bits(vector["codeword"], code.n)).all()
    assert code.parity_check().shape == (code.n - code.k, code.n)
    assert not (code.parity_check() @ codeword % 2).any()


@pytest.mark.parametrize("backend", wifi_ldpc.backends())
def test_decoder_results_are_the_known_ones(backend):
    for vector in vectors("decode")[:14]:
        llrs = np.frombuffer(bytes.fromhex(vector["llrs"]), np.int8)
        result = Code(vector["n"], vector["rate"]).decode(
            llrs, Settings(backend=backend), codeword=True
        )
        assert (result.bits == bits(vector["codeword"], vector["n"])).all()
        assert (result.converged, result.iterations) == (vector["converged"], vector["iterations"])


@pytest.mark.parametrize("vector", vectors("packets"), ids=lambda vector: vector["name"])
def test_packets_are_the_known_ones(vector):
    packet, psdu = Packet(**vector["packet"]), bytes.fromhex(vector["psdu"])
    assert vars(packet.plan()) == vector["plan"]
    coded = packet.encode(psdu, scrambler_seed=vector["scrambler_seed"])
    assert (coded == bits(vector["coded"], packet.plan().n_avbits)).all()
    received = packet.decode(1.0 - 2.0 * coded, Settings(algorithm="rescue"))
    assert (received.psdu, received.success, received.scrambler_seed) == (
        psdu,
        True,
        vector["scrambler_seed"],
    )


def test_batches_of_any_layout_and_type():
    code, rng = Code(648, "3/4"), np.random.default_rng(1)
    payloads = rng.integers(0, 2, (3, 5, code.k))
    llrs = 20 * (1.0 - 2.0 * code.encode(payloads) + 0.4 * rng.standard_normal((3, 5, code.n)))
    strided = np.repeat(llrs, 2, axis=-1)[..., ::2]
    for given in [
        llrs,
        llrs.astype(">f4"),
        llrs.astype(np.int8),
        llrs.astype(int),
        np.asfortranarray(llrs),
        strided,
        llrs.tolist(),
    ]:
        result = code.decode(given)
        assert (result.bits == payloads).all()
        assert result.converged.shape == (3, 5)
        assert result.converged.all()
    assert code.decode(np.zeros((0, 648))).bits.shape == (0, code.k)
    assert not code.decode(np.zeros(648)).converged


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Code(648, "4/5"), "5/6"),
        (lambda: Code(648, "1/2").encode(np.zeros(323)), "rows of 324"),
        (lambda: Code(648, "1/2").encode(np.full(324, 2)), "0 or 1"),
        (lambda: Code(648, "1/2").decode(np.zeros((648, 2))), "transpose"),
        (lambda: Code(648, "1/2").decode(np.zeros(648, np.uint8)), "bits"),
        (lambda: Code(648, "1/2").decode(np.full(648, np.nan)), "not a number"),
        (lambda: Code(648, "1/2").decode(np.ones(648), Settings(backend="mmx")), "back ends"),
        (lambda: Code(-648, "1/2"), "n must be a whole number"),
        (lambda: Code(648, 0.5), "the rates are"),
        (lambda: Code(648, "1/2").encode("0g"), "not hex"),
        (lambda: Code(648, "1/2").encode(b"\xff" * 41), "at most 324 bits"),
        (lambda: Code(648, "1/2").encode(None), "rows of 324"),
        (lambda: Code(648, "1/2").decode(np.ones(648), "rescue"), "expected a Settings"),
        (lambda: Code(648, "1/2").decode(np.ones(648), threads=-1), "threads must be"),
        (lambda: Code(648, "1/2").decode(np.ones(648), llr_sign="+"), "positive-is-one"),
        (lambda: Code(648, "1/2").decode(np.ones(648), Settings(scale=np.nan)), "positive"),
        (lambda: Code(648, "1/2").decode(np.ones(648), llr_units=0), "llr_units=0"),
        (lambda: Settings(algorithm="slow"), "the algorithms are"),
        (lambda: Settings(max_iterations=70_000), "max_iterations must be .* 0 to 65535"),
        (lambda: Settings(max_iterations=None), "max_iterations must be"),
        (lambda: Settings(early_stop="no"), "True or False"),
        (lambda: Settings(scale="big"), "scale must be a number"),
        (lambda: Packet(mcs=4.7, length=1), "mcs must be a whole number .* not 4.7"),
        (lambda: Packet(mcs=-1, length=1), "mcs must be"),
        (lambda: Packet(mcs=300, length=1), "mcs must be"),
        (lambda: Packet(mcs=0, length=1.5), "length must be"),
        (lambda: Packet(mcs=0, length=2**70), "length must be"),
        (lambda: Packet(mcs=0), "either length"),
        (lambda: Packet(length=1), "either mcs"),
        (lambda: Packet(mcs=0, length=1, format=None), "the formats are"),
        (lambda: Packet(mcs=0, length=1, width=21), "width=21"),
        (lambda: Packet(mcs=0, symbols=3), "HT signals a length"),
        (lambda: Packet(mcs=0, length=1).encode(7), "octets are bytes"),
        (lambda: Packet(mcs=0, length=1).encode(b"a", scrambler_seed=-1), "scrambler_seed must"),
        (lambda: Packet(mcs=0, length=1).encode(b"a", service=1 << 16), "service must"),
        (lambda: Packet(mcs=0, length=1).decode_points(np.ones(104)), "complex"),
        (lambda: wifi_ldpc.fcs_is_valid(None), "octets are bytes"),
        (lambda: wifi_ldpc.to_bits("0x1 0x2"), "whole octets"),
        (lambda: wifi_ldpc.MatrixCode([[0, 2]]), "only 0 and 1"),
        (lambda: wifi_ldpc.MatrixCode([1, 1]), "two dimensions"),
        (lambda: wifi_ldpc.MatrixCode.from_base_matrix([[0, 1]], 0), "Z = 0"),
        (lambda: wifi_ldpc.simulate("648", 1), "expected a Code"),
        (lambda: wifi_ldpc.simulate(Code(648, "1/2"), "high"), "ebn0_db must be a number"),
        (lambda: wifi_ldpc.simulate(Code(648, "1/2"), 1, frames=0.5), "frames must be"),
        (lambda: wifi_ldpc.simulate(Code(648, "1/2"), 1, seed=-1), "seed must be"),
        (lambda: wifi_ldpc.simulate(Code(648, "1/2"), 1, modulation="8psk"), "modulation="),
        (lambda: Packet(mcs=77, length=1), "0 to 76"),
        (lambda: Packet(mcs=0, length=1).encode(b"a", scrambler_seed=0), "1 to 127"),
        (lambda: Packet(mcs=0, length=1).decode(np.ones(5)), "expected 104 LLRs"),
    ],
)
def test_misuse_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause) as raised:
        call()
    assert "at line" not in str(raised.value)


def test_the_fcs_is_crc_32():
    assert wifi_ldpc.fcs_is_valid(b"frame" + zlib.crc32(b"frame").to_bytes(4, "little"))
    assert not wifi_ldpc.fcs_is_valid(b"frame1234")


def test_python_runs_while_a_batch_decodes():
    slow = Settings(max_iterations=20_000, early_stop=False)
    thread = threading.Thread(
        target=Code(1944, "1/2").decode, args=(np.full((40, 1944), 9, np.int8), slow)
    )
    thread.start()
    turns = 0
    while thread.is_alive():
        thread.join(0.001)
        turns += 1
    assert turns > 20


def test_the_deep_decoder_tells_a_guess_from_a_success():
    noise = np.random.default_rng(1).standard_normal(648)
    result = Code(648, "5/6").decode([np.ones(648), noise], Settings(algorithm="deep"))
    assert result.converged.tolist() == [True, False]
    assert result.guessed.tolist() == [False, True]
