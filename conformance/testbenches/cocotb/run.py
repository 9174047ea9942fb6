"""Runs encoder_bench.py under Icarus Verilog. The exit status is 1 if the encoder is wrong."""

import argparse
import sys
import tempfile
from pathlib import Path

import wifi_ldpc
from cocotb_tools.runner import get_results, get_runner

COLUMNS = 24
OUR_ENCODER = Path(__file__).resolve().parents[1] / "ldpc_encoder.v"


def passes(encoder: Path, code: wifi_ldpc.Code) -> bool:
    z = code.n // COLUMNS
    runner = get_runner("icarus")
    with tempfile.TemporaryDirectory() as folder:
        runner.build(
            sources=[encoder],
            hdl_toplevel="ldpc_encoder",
            parameters={"Z": z, "ROWS": (code.n - code.k) // z},
            build_dir=folder,
            timescale=("1ns", "1ns"),
        )
        results = runner.test(
            test_module="encoder_bench",
            hdl_toplevel="ldpc_encoder",
            extra_env={"LDPC_N": str(code.n), "LDPC_RATE": code.rate},
        )
        tests, failures = get_results(results)
    return tests > 0 and failures == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-n", type=int, default=648, help="the codeword's length")
    parser.add_argument("-r", "--rate", default="1/2", help="the code's rate")
    parser.add_argument("--encoder", type=Path, default=OUR_ENCODER, help="the Verilog to test")
    arguments = parser.parse_args()
    code = wifi_ldpc.Code(arguments.n, arguments.rate)
    return 0 if passes(arguments.encoder.resolve(), code) else 1


if __name__ == "__main__":
    sys.exit(main())
