"""Checks the installed `wifi_ldpc` against the releases' names, signatures and results.

Usage: check.py [--record RELEASE]     (with that release installed, --record writes its recording)
"""

import dataclasses
import hashlib
import inspect
import json
import runpy
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import wifi_ldpc

RELEASES = Path(__file__).resolve().parent.parent / "releases"
RECORDING = "python.json"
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


def results(release: Path) -> dict[str, Any]:
    """What the calls in a release's folder give."""
    calls = runpy.run_path(str(release / "results.py"))["results"]
    return {name: plain(value) for name, value in calls(noisy)}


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
        # 55005ac sent a packet as BPSK whatever its MCS, which was wrong. The results pin
        # that a code still gets BPSK.
        may_change = old["default"] == REQUIRED or (name, parameter) == ("simulate", "modulation")
        if not may_change and not keeps(old["default"], new["default"]):
            yield f"{name}'s default for {parameter} has changed"
    for parameter, new in now.items():
        if parameter not in released and new["default"] == REQUIRED:
            yield f"{name} now needs {parameter}"


def broken(release: Path) -> Iterator[str]:
    released = json.loads((release / RECORDING).read_text())
    names_now = names()
    for name, signature in released["names"].items():
        if name in names_now:
            yield from broken_parameters(name, signature, names_now[name])
        else:
            yield f"{name} is gone"
    results_now = results(release)
    for name, result in released["results"].items():
        if not keeps(result, results_now[name]):
            yield f"{name} was {result}, and is {results_now[name]}"


def record(release: Path) -> None:
    recording = {"names": names(), "results": results(release)}
    (release / RECORDING).write_text(json.dumps(recording, indent=1, sort_keys=True) + "\n")


def main() -> int:
    if sys.argv[1:2] == ["--record"]:
        record(RELEASES / sys.argv[2])
        return 0
    releases = sorted(RELEASES.iterdir())
    breaks = [f"{release.name}: {each}" for release in releases for each in broken(release)]
    print(*breaks, f"{len(breaks)} breaks of the released Python package", sep="\n")
    return 1 if breaks else 0


if __name__ == "__main__":
    sys.exit(main())
