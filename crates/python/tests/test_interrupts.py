"""Ctrl-C stops work that would otherwise take minutes."""

import signal
import subprocess
import sys

import pytest

PROGRAM = """
import signal
import numpy as np
from wifi_ldpc import *
signal.signal(signal.SIGINT, signal.default_int_handler)
slow = Settings(max_iterations=4000, early_stop=False)
code, packet = Code(1944, "1/2"), Packet(format="vht", mcs=0, length=4_000_000)
rows, stream = np.full((100_000, 1944), 9, np.int8), np.full(packet.plan().n_avbits, 9, np.int8)
try:
    print("started", flush=True)
    {call}
except KeyboardInterrupt:
    print("stopped")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
@pytest.mark.parametrize(
    "call",
    [
        "code.decode(rows, slow)",
        "code.decode(rows, slow, threads=2)",
        "code.decode(rows, slow, soft=True)",
        "packet.decode(stream, slow)",
        "Receiver(packet, slow).push(stream)",
        "simulate(packet, 1, slow, threads=1)",
    ],
)
def test_ctrl_c_is_a_keyboard_interrupt(call: str) -> None:
    program = PROGRAM.format(call=call)
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"started\n"
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(0.3)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == b"stopped\n"
        finally:
            child.kill()
