"""A cocotb test of a decoder, against the wifi_ldpc package's model. run.py starts it."""

import json
import os

import cocotb
import numpy as np
import wifi_ldpc
from cocotb.triggers import RisingEdge
from numpy.typing import NDArray
from ports import (
    IDLE_SHARE,
    Design,
    as_word,
    chosen_code,
    compare_codeword,
    send,
    signed_lanes,
    start,
)

# The share of hard decisions that noise makes wrong, as a fraction of the share of parity bits.
NOISE_LEVELS = [0.03, 0.08, 0.12]


def make_llrs(code: wifi_ldpc.Code, width: int) -> NDArray[np.int8]:
    """Rows of LLRs: noisy ones, then clean, saturated, hopeless and blank."""
    random = np.random.default_rng(1)
    largest = (1 << width - 1) - 1
    typical = min(largest, 12)

    def codeword() -> NDArray[np.float64]:
        return 1.0 - 2.0 * code.encode(random.integers(0, 2, code.k, dtype=np.uint8))

    def noisy(level: float) -> NDArray[np.float64]:
        noise = random.normal(size=code.n)
        noise /= np.quantile(noise, 1 - level * (code.n - code.k) / code.n)
        return codeword() * (1 - noise)

    rows = [typical * noisy(level) for level in NOISE_LEVELS]
    rows.append(typical * codeword())
    rows.append(largest * np.sign(noisy(NOISE_LEVELS[0])))
    rows.append(random.integers(-largest - 1, largest + 1, code.n).astype(np.float64))
    rows.append(np.zeros(code.n))
    return np.clip(np.rint(rows), -largest - 1, largest).astype(np.int8)


async def receive(dut: Design, count: int, patience: int, random: np.random.Generator) -> list[str]:
    """Takes `count` words with stalls here and there, and waits `patience` clocks at the most."""
    words: list[str] = []
    stalled = None
    for _ in range(patience):
        ready = random.random() >= IDLE_SHARE
        dut.out_ready.value = int(ready)
        await RisingEdge(dut.clock)
        offered = str(dut.out_data.value) if dut.out_valid.value else None
        assert stalled in (None, offered), f"output word {len(words)} changed before it was taken"
        stalled = None if ready else offered
        if ready and offered:
            words.append(offered)
        if len(words) == count:
            return words
    raise AssertionError(f"output word {len(words)} did not come in {patience} clocks")


async def check_layers(dut: Design, index: int, layers: list[wifi_ldpc.Layer]) -> None:
    """Compares the trace ports with one codeword's layers, block by block."""
    for layer in layers:
        for block, column in enumerate(layer.columns):
            await RisingEdge(dut.clock)
            while not dut.trace_valid.value:
                await RisingEdge(dut.clock)
            for name in "qrp":
                expected = getattr(layer, name)[block].tolist()
                actual = signed_lanes(getattr(dut, f"trace_{name}"), len(expected))
                for lane, (theirs, ours) in enumerate(zip(actual, expected, strict=True)):
                    assert theirs == ours, (
                        f"codeword {index}: iteration {layer.iteration}, row {layer.row}, "
                        f"block {column}, lane {lane}: {name.upper()} is {theirs}, and not {ours}"
                    )


async def check_all_layers(dut: Design, traces: list[list[wifi_ldpc.Layer]]) -> None:
    for index, layers in enumerate(traces):
        await check_layers(dut, index, layers)


@cocotb.test()
async def results_equal_the_models(dut: Design) -> None:
    code = chosen_code()
    settings = wifi_ldpc.Settings(**json.loads(os.environ["LDPC_SETTINGS"]))
    width = len(dut.in_llrs) // code.z
    llrs = make_llrs(code, width)
    expected = code.decode(llrs, settings, codeword=True)
    patience = 10 * (settings.max_iterations + 1) * code.base_matrix().size

    await start(dut, code)
    words = [as_word(block, width) for block in llrs.reshape(-1, code.z)]
    cocotb.start_soon(send(dut, dut.in_llrs, words))
    has_trace = os.environ["LDPC_LAYERS"] == "1"
    traces = [wifi_ldpc.decode_layers(code, row, settings) for row in llrs] if has_trace else []
    layers = cocotb.start_soon(check_all_layers(dut, traces))

    random = np.random.default_rng(3)
    for index, bits in enumerate(expected.bits):
        compare_codeword(index, await receive(dut, code.n // code.z, patience, random), bits)
        for name in ["converged", "iterations", "unsatisfied_checks"]:
            theirs = int(getattr(dut, f"out_{name}").value)
            ours = int(getattr(expected, name)[index])
            assert theirs == ours, f"codeword {index}: {name} is {theirs}, and not {ours}"
    assert layers.done(), "the trace ports left out some layers: --no-layers goes without them"
