"""The model's values after each layer."""

import numpy as np
import pytest
from known import vectors
from wifi_ldpc import Code, MatrixCode, Settings, decode_layers


def test_a_worked_example() -> None:
    code = MatrixCode.from_base_matrix([[0, 1, 0], [1, 0, -1]], 2)
    llrs = np.array([100, -3, 5, 6, 7, -100], np.int8)
    algorithm = "model:llr=5:message=5:posterior=6:factor=12:order=1-0"
    first, second = decode_layers(code, llrs, Settings(algorithm=algorithm, max_iterations=1))
    assert (first.iteration, first.row, first.columns) == (1, 1, (0, 1))
    assert first.q.tolist() == [[-3, 15], [5, 6]]
    assert first.r.tolist() == [[4, 5], [-2, 11]]
    assert first.p.tolist() == [[1, 20], [3, 17]]
    assert (second.row, second.columns) == (0, (0, 1, 2))
    assert second.p.tolist() == [[25, -1], [22, 2], [20, -14]]


def test_the_last_layers_leave_the_known_posteriors() -> None:
    vector = vectors("decode")[0]
    code = Code(vector["n"], vector["rate"])
    layers = decode_layers(code, np.frombuffer(bytes.fromhex(vector["llrs"]), np.int8))
    assert len(layers) == 12 * vector["iterations"]
    posteriors = np.zeros((24, code.z), np.int8)
    for layer in layers:
        for column, lanes in zip(layer.columns, layer.p, strict=True):
            posteriors[column] = np.roll(lanes, code.base_matrix()[layer.row, column])
    assert posteriors.tobytes().hex() == vector["posteriors"]


def test_misuse_is_a_value_error() -> None:
    code = Code(648, "1/2")
    assert decode_layers(code, np.ones(648)) == []
    for llrs in [np.ones(647), np.ones((2, 648)), np.full(648, np.nan)]:
        with pytest.raises(ValueError):
            decode_layers(code, llrs)
    with pytest.raises(ValueError, match="model"):
        decode_layers(code, np.ones(648), Settings())
