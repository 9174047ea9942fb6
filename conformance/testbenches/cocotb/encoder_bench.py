"""A cocotb test of an encoder, against the wifi_ldpc package. run.py starts it."""

import cocotb
import numpy as np
from cocotb.triggers import RisingEdge
from ports import Design, as_word, chosen_code, compare_codeword, send, start

RANDOM_PAYLOADS = 4


async def receive(dut: Design, count: int) -> list[str]:
    words: list[str] = []
    while len(words) < count:
        await RisingEdge(dut.clock)
        if dut.out_valid.value:
            words.append(str(dut.out_data.value))
    return words


@cocotb.test(timeout_time=100, timeout_unit="us")
async def codewords_equal_the_packages(dut: Design) -> None:
    code = chosen_code()
    random = np.random.default_rng(1)
    payloads = random.integers(0, 2, (RANDOM_PAYLOADS + 2, code.k), dtype=np.uint8)
    payloads[-2] = 1
    payloads[-1] = 0

    await start(dut, code)
    words = [as_word(block, 1) for block in payloads.reshape(-1, code.z)]
    cocotb.start_soon(send(dut, dut.in_data, words))
    for index, expected in enumerate(code.encode(payloads)):
        compare_codeword(index, await receive(dut, code.n // code.z), expected)
