"""Soft output, signs, threads, hex, base matrices and any H."""

import importlib.metadata
import pickle
import warnings

import numpy as np
import pytest
import scipy.sparse
import wifi_ldpc
from known import ROOT, vectors
from wifi_ldpc import Code, MatrixCode, Packet, Settings, to_bits, to_bytes, to_hex

TEXTBOOK_H = [[1, 1, 0, 1, 0, 0], [0, 1, 1, 0, 1, 0], [1, 0, 0, 0, 1, 1], [0, 0, 1, 1, 0, 1]]


def test_the_version_is_the_wheels() -> None:
    assert wifi_ldpc.__version__ == importlib.metadata.version("wifi-ldpc")


def test_soft_output_is_the_known_posteriors_in_either_sign() -> None:
    for vector in vectors("decode")[:14]:
        code = Code(vector["n"], vector["rate"])
        llrs = np.frombuffer(bytes.fromhex(vector["llrs"]), np.int8).astype(int)
        known = np.frombuffer(bytes.fromhex(vector["posteriors"]), np.int8).astype(int)
        result = code.decode(llrs.astype(np.int8), codeword=True, soft=True)
        assert (result.llrs == known).all()
        assert to_hex(result.bits) == vector["codeword"]

        negated = (-llrs).clip(-128, 127).astype(np.int8)
        other = code.decode(negated, soft=True, llr_sign="positive-is-one")
        assert (other.llrs == -known[: code.k]).all()
        assert (other.bits == result.bits[: code.k]).all()


def test_the_lowest_int8_changes_sign_too() -> None:
    result = Code(648, "1/2").decode(np.full(648, -128, np.int8), llr_sign="positive-is-one")
    assert result.iterations == 0
    assert not result.bits.any()


@pytest.mark.parametrize("form", [list, np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_any_h_gives_the_textbook_example(form: type) -> None:
    code = pickle.loads(pickle.dumps(MatrixCode(form(TEXTBOOK_H))))
    assert (code.n, code.k) == (6, 3)
    result = code.decode(1.386294 * np.array([-1, 1, -1, 1, -1, -1]), codeword=True, soft=True)
    assert result.llrs.round(4).tolist() == pytest.approx(
        [0.1212, 1.3863, -2.8938, 1.3863, -1.3863, -1.3863]
    )
    assert result.bits.tolist() == [0, 0, 1, 0, 1, 1]
    assert (code.encode(result.bits[code.information_positions]) == result.bits).all()


def test_the_base_matrix_is_the_standards_and_makes_the_same_code() -> None:
    code = Code(648, "1/2")
    rows = (ROOT / "standards" / "n648_r12.qc").read_text().splitlines()[-12:]
    assert code.z == 27
    assert code.base_matrix().tolist() == [[int(shift) for shift in row.split()] for row in rows]
    copy = MatrixCode.from_base_matrix(code.base_matrix(), code.z)
    assert (copy.parity_check() != code.parity_check()).nnz == 0
    vector = vectors("encode")[0]
    assert to_hex(copy.encode(vector["payload"])) == vector["codeword"]


def test_a_matrix_keeps_its_algorithm_unless_another_is_chosen() -> None:
    code = MatrixCode.from_base_matrix([[0, 0, 0, 0, 0], [0, 1, 2, 3, 4]], 7)
    llrs = np.linspace(-0.5, 4, code.n)

    def soft(settings: Settings) -> list[float]:
        return code.decode(llrs, pickle.loads(pickle.dumps(settings)), soft=True).llrs.tolist()

    sum_product = soft(Settings(algorithm="sum-product", max_iterations=50))
    fast = soft(Settings(algorithm="fast", max_iterations=50, scale=4))
    assert soft(Settings(max_iterations=50)) == sum_product != fast
    assert soft(Settings(max_iterations=50, scale=4)) == fast
    # H need not be quasi-cyclic, as it must for the fast decoder.
    assert MatrixCode(TEXTBOOK_H).decode(np.ones(6), Settings(max_iterations=50)).converged


def test_hex_and_bytes() -> None:
    for vector in vectors("encode"):
        code = Code(vector["n"], vector["rate"])
        assert to_hex(code.encode(vector["payload"])) == vector["codeword"]
        assert to_hex(code.encode(bytes.fromhex(vector["payload"]))) == vector["codeword"]
    assert to_bits("c").tolist() == [1, 1, 0, 0]
    assert to_bits("0x03, 0x80", 10).tolist()[6:] == [1, 1, 1, 0]
    assert to_bits(b"\x03", 3, bit_order="lsb").tolist() == [1, 1, 0]
    assert to_bytes([[1, 1], [0, 1]]) == b"\xc0\x40"
    assert to_hex([1, 1, 0], bit_order="lsb") == "03"
    packet = Packet(mcs=0, length=2)
    for psdu in ["6869", "68:69", bytearray(b"hi"), memoryview(b"hi")]:
        assert (packet.encode(psdu) == packet.encode(b"hi")).all()


@pytest.mark.parametrize("soft", [False, True])
def test_threads_change_no_result(soft: bool) -> None:
    code = Code(648, "1/2")
    llrs = np.random.default_rng(1).normal(1, 0.85, (700, 648))
    alone = code.decode(llrs, soft=soft)
    assert 0 < alone.converged.sum() < 700
    for threads in [0, 3]:
        shared = code.decode(llrs, soft=soft, threads=threads)
        assert (shared.bits == alone.bits).all()
        assert (shared.iterations == alone.iterations).all()
    llrs[[300, 600], 5] = np.nan
    with pytest.raises(ValueError, match=f"LLR {300 * 648 + 5} is not"):
        code.decode(llrs, soft=soft, threads=3)


def test_small_int8_llrs_are_warned_of() -> None:
    code, packet = Code(648, "1/2"), Packet(mcs=0, length=1)
    with pytest.warns(UserWarning, match="4 units") as caught:
        code.decode(np.ones(648, np.int8))
        packet.decode(np.ones(104, np.int8))
    assert [warning.filename for warning in caught] == [__file__] * 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        code.decode(np.ones(648))
        code.decode(np.zeros(648, np.int8))
        # True LLRs, from 1 dB below the code's threshold.
        code.decode(np.random.default_rng(1).normal(10, 9, 648).astype(np.int8))


def test_stated_units_decode_alike_whatever_the_type() -> None:
    code = Code(648, "1/2")
    small = np.random.default_rng(1).normal(1.5, 1.1, (20, 648)).round().astype(np.int8)
    with pytest.warns(UserWarning):
        assert not code.decode(small).converged.any()
    assert code.decode(small, llr_units="auto").converged.all()
    expected = code.decode(8 * small, soft=True)
    for given in [small, small.astype(np.int16), small.astype(float)]:
        assert (code.decode(given, llr_units=0.5, soft=True).llrs == expected.llrs).all()


def test_units_give_the_counts_of_c_and_the_command_line() -> None:
    """These are the LLRs of crates/capi/tests/units.c."""
    values, x = [], 1
    for _ in range(20 * 648):
        x = x * 75 % 65537
        values.append(x % 7 + x // 7 % 7 + x // 49 % 7 - 5)
    code, llrs = Code(648, "1/2"), np.array(values, np.int8).reshape(20, 648)
    assert code.decode(llrs).iterations.sum() == 400
    for given in [llrs, llrs.astype(float)]:
        assert code.decode(given, llr_units="auto").iterations.sum() == 210
        assert code.decode(given, llr_units=1.5).iterations.sum() == 228


@pytest.mark.parametrize(
    ("n", "rate", "k", "z"), [(3888, "5/6", 3240, 81), (672, "13/16", 546, 42)]
)
def test_the_other_named_codes(n: int, rate: str, k: int, z: int) -> None:
    code = Code(n, rate)
    assert (code.k, code.z) == (k, z)
    payload = np.random.default_rng(1).integers(0, 2, k)
    codeword = code.encode(payload)
    assert not (code.parity_check() @ codeword % 2).any()
    llrs = 1.0 - 2.0 * codeword
    llrs[7] *= -1
    assert (code.decode(llrs).bits == payload).all()
