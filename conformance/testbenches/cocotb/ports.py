"""What both benches do at a design's ports. A word holds a block, with the first lane lowest."""

import os
from typing import Any, TypeAlias

import numpy as np
import wifi_ldpc
from cocotb.clock import Clock
from cocotb.handle import LogicArrayObject
from cocotb.triggers import ClockCycles, RisingEdge
from numpy.typing import ArrayLike

IDLE_SHARE = 0.25

# cocotb finds the ports of a design only when it runs.
Design: TypeAlias = Any


def chosen_code() -> wifi_ldpc.Code:
    """The code that run.py was asked for."""
    return wifi_ldpc.Code(int(os.environ["LDPC_N"]), os.environ["LDPC_RATE"])


def as_word(values: ArrayLike, width: int) -> int:
    """Packs values of `width` bits each, in two's complement."""
    mask = (1 << width) - 1
    return sum((int(value) & mask) << lane * width for lane, value in enumerate(np.ravel(values)))


def signed_lanes(port: LogicArrayObject, count: int) -> list[int | str]:
    """A port's two's complement values. One that has an X or a Z stays as its digits."""
    digits = str(port.value)
    width = len(digits) // count
    lanes = [digits[start : start + width] for start in range(0, len(digits), width)][::-1]
    return [
        int(lane, 2) - (int(lane[0]) << width) if set(lane) <= {"0", "1"} else lane
        for lane in lanes
    ]


async def start(dut: Design, code: wifi_ldpc.Code) -> None:
    """Gives the design its base matrix, starts its clock, and resets it."""
    dut.shifts.value = as_word(code.base_matrix(), 8)
    dut.in_valid.value = 0
    dut.reset.value = 1
    Clock(dut.clock, 2, "ns").start(start_high=False)
    await ClockCycles(dut.clock, 2)
    dut.reset.value = 0


async def send(dut: Design, port: LogicArrayObject, words: list[int]) -> None:
    """Offers each word until it is taken, with idle clocks here and there."""
    random = np.random.default_rng(2)
    for word in words:
        while random.random() < IDLE_SHARE:
            dut.in_valid.value = 0
            port.value = word ^ (1 << len(port)) - 1
            await RisingEdge(dut.clock)
        dut.in_valid.value = 1
        port.value = word
        await RisingEdge(dut.clock)
        while not dut.in_ready.value:
            await RisingEdge(dut.clock)
    dut.in_valid.value = 0


def compare_codeword(index: int, words: list[str], expected: ArrayLike) -> None:
    """`words` are a port's digits as they came out, which may be X or Z."""
    actual = "".join(word[::-1] for word in words)
    wrong = [bit for bit, value in enumerate(np.ravel(expected)) if actual[bit] != str(value)]
    z = len(words[0])
    assert not wrong, (
        f"codeword {index}: {len(wrong)} of {len(actual)} bits wrong, "
        f"the first in block {wrong[0] // z}, lane {wrong[0] % z}"
    )
