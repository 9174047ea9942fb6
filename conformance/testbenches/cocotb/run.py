"""Tests an encoder or a decoder with cocotb. The exit status is 1 if it is wrong."""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path

import wifi_ldpc
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

OUR_DESIGNS = Path(__file__).resolve().parents[1]

# The parameter of ldpc_decoder for each of the model's settings that is a number.
PARAMETERS = {
    "llr": "LLR_BITS",
    "message": "MESSAGE_BITS",
    "posterior": "POSTERIOR_BITS",
    "limit": "LIMIT",
    "offset": "OFFSET",
    "factor": "FACTOR",
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("-n", type=int, default=648, help="the codeword's length")
    add("-r", "--rate", default="1/2", help="the code's rate")
    add(
        "--simulator",
        default=os.environ.get("SIM", "icarus"),
        help="cocotb's name for it, such as verilator or questa (default: $SIM, or icarus)",
    )
    design = parser.add_mutually_exclusive_group().add_argument
    design("--encoder", type=Path, nargs="*", metavar="FILE", help="test these sources, or ours")
    design("--decoder", type=Path, nargs="*", metavar="FILE", help="test these sources, or ours")
    add = parser.add_argument_group("decoder").add_argument
    add("--algorithm", default="model", help="the model, such as model:llr=5:message=5")
    add("--max-iterations", type=int, default=20)
    add("--no-early-stop", action="store_true")
    add("--no-layers", action="store_true", help="it does not drive the trace ports")
    arguments = parser.parse_args()
    if arguments.algorithm.split(":")[0] != "model":
        parser.error("--algorithm must be model, with any settings")
    return arguments


def decoder_parameters(settings: wifi_ldpc.Settings) -> dict[str, int]:
    """Settings that are not given keep the design's own defaults."""
    given = dict(pair.split("=") for pair in settings.algorithm.split(":")[1:] if pair)
    parameters = {PARAMETERS[name]: int(given[name]) for name in given if name in PARAMETERS}
    if "saturated" in given:
        parameters["ZERO_WHEN_SATURATED"] = int(given["saturated"] == "zero")
    parameters["MAX_ITERATIONS"] = settings.max_iterations
    parameters["EARLY_STOP"] = int(settings.early_stop)
    return parameters


def passes(arguments: argparse.Namespace) -> bool:
    code = wifi_ldpc.Code(arguments.n, arguments.rate)
    settings = {
        "algorithm": arguments.algorithm,
        "max_iterations": arguments.max_iterations,
        "early_stop": not arguments.no_early_stop,
    }
    rows, columns = code.base_matrix().shape
    parameters = {"Z": code.z, "ROWS": rows}
    # An encoder for the 12 codes alone need not have this parameter.
    if columns != 24:
        parameters["COLUMNS"] = columns
    kind = "encoder" if arguments.decoder is None else "decoder"
    if kind == "decoder":
        parameters |= decoder_parameters(wifi_ldpc.Settings(**settings))
    sources = getattr(arguments, kind) or [OUR_DESIGNS / f"ldpc_{kind}.v"]

    runner = get_runner(arguments.simulator)
    with tempfile.TemporaryDirectory() as folder:
        runner.build(
            sources=[source.resolve() for source in sources],
            hdl_toplevel=f"ldpc_{kind}",
            parameters=parameters,
            build_dir=folder,
            timescale=("1ns", "1ns"),
        )
        results = runner.test(
            test_module=f"{kind}_bench",
            hdl_toplevel=f"ldpc_{kind}",
            extra_env={
                "LDPC_N": str(code.n),
                "LDPC_RATE": code.rate,
                "LDPC_SETTINGS": json.dumps(settings),
                "LDPC_LAYERS": "0" if arguments.no_layers else "1",
            },
        )
        tests, failures = get_results(results)
    return tests > 0 and failures == 0


def main() -> int:
    try:
        return 0 if passes(parse_arguments()) else 1
    except (ValueError, RuntimeError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
