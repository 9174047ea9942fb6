import json
import threading
import zlib
from pathlib import Path

import numpy as np
import pytest
import wifi_ldpc
from wifi_ldpc import Code, Packet, Settings

VECTORS = Path(__file__).parents[3] / "conformance" / "vectors"


def vectors(name):
    return json.loads((VECTORS / f"{name}.json").read_text())["vectors"]


def bits(text, count):
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), count=count)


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
        (lambda: Packet(mcs=77, length=1), "0 to 76"),
        (lambda: Packet(mcs=0, length=1).encode(b"a", scrambler_seed=0), "1 to 127"),
        (lambda: Packet(mcs=0, length=1).decode(np.ones(5)), "expected 104 LLRs"),
    ],
)
def test_misuse_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_the_fcs_is_crc_32():
    assert wifi_ldpc.fcs_is_valid(b"frame" + zlib.crc32(b"frame").to_bytes(4, "little"))
    assert not wifi_ldpc.fcs_is_valid(b"frame1234")


def test_python_runs_while_a_batch_decodes():
    slow = Settings(max_iterations=20_000, early_stop=False)
    thread = threading.Thread(
        target=Code(1944, "1/2").decode, args=(np.ones((40, 1944), np.int8), slow)
    )
    thread.start()
    turns = 0
    while thread.is_alive():
        thread.join(0.001)
        turns += 1
    assert turns > 20
