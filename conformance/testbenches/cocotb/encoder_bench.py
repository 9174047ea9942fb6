"""A cocotb test of an encoder, against the wifi_ldpc package. run.py starts it."""

import os
from pathlib import Path

import cocotb
import numpy as np
import wifi_ldpc
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject
from cocotb.triggers import ClockCycles, RisingEdge
from numpy.typing import NDArray

COLUMNS = 24
RANDOM_PAYLOADS = 4
STANDARDS = Path(__file__).resolve().parents[3] / "standards"

Bits = NDArray[np.uint8]


def packed_shifts(code: wifi_ldpc.Code) -> int:
    """The base matrix as the encoder takes it: a byte for each block, with 255 for null."""
    path = STANDARDS / f"n{code.n}_r{code.rate.replace('/', '')}.qc"
    shifts = path.read_text().split()[3:]
    return int.from_bytes(bytes(int(shift) % 256 for shift in shifts), "little")


def as_word(bits: Bits) -> int:
    """The first bit is bit 0."""
    return sum(int(bit) << lane for lane, bit in enumerate(bits))


async def send(dut: HierarchyObject, blocks: Bits, random: np.random.Generator) -> None:
    """Offers each block until it is taken, with idle clocks here and there."""
    for block in blocks:
        while random.random() < 0.2:
            dut.in_valid.value = 0
            await RisingEdge(dut.clock)
        dut.in_valid.value = 1
        dut.in_data.value = as_word(block)
        await RisingEdge(dut.clock)
        while not dut.in_ready.value:
            await RisingEdge(dut.clock)
    dut.in_valid.value = 0


async def receive(dut: HierarchyObject) -> str:
    """The next codeword, as a character for each bit: 0, 1, X or Z."""
    blocks: list[str] = []
    while len(blocks) < COLUMNS:
        await RisingEdge(dut.clock)
        if dut.out_valid.value:
            blocks.append(str(dut.out_data.value)[::-1])
    return "".join(blocks)


@cocotb.test(timeout_time=100, timeout_unit="us")
async def codewords_equal_the_packages(dut: HierarchyObject) -> None:
    code = wifi_ldpc.Code(int(os.environ["LDPC_N"]), os.environ["LDPC_RATE"])
    z = code.n // COLUMNS
    random = np.random.default_rng(1)
    payloads = random.integers(0, 2, (RANDOM_PAYLOADS + 2, code.k), dtype=np.uint8)
    payloads[-2] = 1
    payloads[-1] = 0

    dut.shifts.value = packed_shifts(code)
    dut.in_valid.value = 0
    dut.reset.value = 1
    Clock(dut.clock, 2, "ns").start(start_high=False)
    await ClockCycles(dut.clock, 2)
    dut.reset.value = 0

    cocotb.start_soon(send(dut, payloads.reshape(-1, z), random))
    for index, expected in enumerate(code.encode(payloads)):
        actual = await receive(dut)
        wrong = [bit for bit in range(code.n) if actual[bit] != str(expected[bit])]
        assert not wrong, (
            f"codeword {index}: {len(wrong)} of {code.n} bits wrong, "
            f"the first in block {wrong[0] // z}, lane {wrong[0] % z}"
        )
