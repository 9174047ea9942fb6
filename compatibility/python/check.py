"""Checks the installed `wifi_ldpc` against the release's names, signatures and results.

Usage: check.py [--record]     (with the release installed, --record writes expected.json)
"""

import dataclasses
import hashlib
import inspect
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import wifi_ldpc
from wifi_ldpc import Code, Packet, Settings, simulate

EXPECTED = Path(__file__).with_name("expected.json")
REQUIRED = "required"


def parameters(function: Any) -> dict[str, dict[str, Any]]:
    """Each parameter's default, and its place if it can be given by position."""
    described = {}
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        has_default = parameter.default is not parameter.empty
        described[parameter.name] = {
            "place": None if parameter.kind is parameter.KEYWORD_ONLY else place,
            "default": plain(parameter.default) if has_default else REQUIRED,
        }
    return described


def names() -> dict[str, Any]:
    """Every public function, class, method and field, with the parameters of what is callable."""
    found: dict[str, Any] = {}
    for name in wifi_ldpc.__all__:
        item = getattr(wifi_ldpc, name)
        found[name] = parameters(item) if inspect.isroutine(item) else {}
        if not inspect.isclass(item):
            continue
        members = [member for member in dir(item) if not member.startswith("_")]
        if dataclasses.is_dataclass(item):
            found[name] = parameters(item)
            members += [field.name for field in dataclasses.fields(item)]
        for member in members:
            value = getattr(item, member, None)
            found[f"{name}.{member}"] = parameters(value) if inspect.isfunction(value) else {}
    return found


def plain(value: Any) -> Any:
    """A result as JSON can hold it."""
    if dataclasses.is_dataclass(value):
        # A Point's JSON has timings, and the command line's cases pin the rest of it.
        fields = [field.name for field in dataclasses.fields(value) if field.name != "json"]
        return {name: plain(getattr(value, name)) for name in fields}
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()[:16]}"
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, float):
        return f"{value:.9g}"
    return value if isinstance(value, int | str | None) else repr(value)


def noisy(bits: Any) -> Any:
    """int8 LLRs of the bits, with noise from a fixed sequence that flips some of them."""
    noise = np.arange(bits.size, dtype=np.uint64).reshape(bits.shape) ** 2 % 1009 % 32
    return (14 - 28 * bits.astype(int) + noise.astype(int) - 16).astype(np.int8)


def results() -> Iterator[tuple[str, Any]]:
    code = Code(648, "1/2")
    codewords = code.encode(np.arange(2 * code.k).reshape(2, code.k) % 3 % 2)
    yield "code", code
    yield "encode", codewords
    yield "H", code.parity_check().toarray()
    yield "decode int8", code.decode(noisy(codewords))
    yield "decode floats", code.decode(noisy(codewords) / 7, codeword=True)
    for algorithm in ["fast", "rescue", "fast-normalised:12", "layered-min-sum"]:
        settings = Settings(algorithm=algorithm, max_iterations=2, scale=3, backend="portable")
        yield algorithm, code.decode(noisy(codewords) / 4, settings)
    psdu = b"123456789\x26\x39\xf4\xcb" + bytes(87)
    yield "FCS", wifi_ldpc.fcs_is_valid(psdu[:13])
    yield "back ends", "portable" in wifi_ldpc.backends()
    for packet in [
        Packet(mcs=3, length=100),
        Packet(format="vht", mcs=3, width=80, streams=2, stbc=True, length=100),
        Packet(format="he", mcs=1, width=106, dcm=True, length=100),
        Packet(format="eht", mcs=1, width="484+242", extra=True, length=100),
    ]:
        coded = packet.encode(psdu, scrambler_seed=17)
        yield f"{packet.format} plan", packet.plan()
        yield f"{packet.format} encode", coded
        yield f"{packet.format} decode", packet.decode(noisy(coded))
    yield "simulate", simulate(code, [1.0, 1.5], frames=40, frame_errors=5, seed=3)[1]
    packet = Packet(mcs=3, length=40)
    point = simulate(packet, 6, modulation="16qam", channel="rayleigh", frames=20)[0]
    yield "simulate a packet", point


def keeps(released: Any, now: Any) -> bool:
    """Whether `now` has all of a released value. New fields are allowed."""
    if isinstance(released, dict) and isinstance(now, dict):
        return all(key in now and keeps(value, now[key]) for key, value in released.items())
    return bool(released == now)


def broken_parameters(name: str, released: dict[str, Any], now: dict[str, Any]) -> Iterator[str]:
    for parameter, old in released.items():
        if parameter not in now:
            yield f"{name} has lost its parameter {parameter}"
            continue
        new = now[parameter]
        if old["place"] not in (None, new["place"]):
            yield f"{name}'s parameter {parameter} has moved"
        # The release sent a packet as BPSK whatever its MCS, which was wrong. The results pin
        # that a code still gets BPSK.
        may_change = old["default"] == REQUIRED or (name, parameter) == ("simulate", "modulation")
        if not may_change and not keeps(old["default"], new["default"]):
            yield f"{name}'s default for {parameter} has changed"
    for parameter, new in now.items():
        if parameter not in released and new["default"] == REQUIRED:
            yield f"{name} now needs {parameter}"


def main() -> int:
    now = {"names": names(), "results": {name: plain(value) for name, value in results()}}
    if sys.argv[1:] == ["--record"]:
        EXPECTED.write_text(json.dumps(now, indent=1, sort_keys=True) + "\n")
    released = json.loads(EXPECTED.read_text())
    breaks = []
    for name, signature in released["names"].items():
        if name in now["names"]:
            breaks += broken_parameters(name, signature, now["names"][name])
        else:
            breaks.append(f"{name} is gone")
    for name, result in released["results"].items():
        if not keeps(result, now["results"][name]):
            breaks.append(f"{name} was {result}, and is {now['results'][name]}")
    print(*breaks, f"{len(breaks)} breaks of the released Python package", sep="\n")
    return 1 if breaks else 0


if __name__ == "__main__":
    sys.exit(main())
