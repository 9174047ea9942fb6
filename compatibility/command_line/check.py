"""Checks a build of the command line against what the release gave.

Usage: check.py PROGRAM [TEXT]     (with TEXT, only the commands that contain it)
"""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cases import EXPECTED, run


def differences(released: Any, now: Any, place: str) -> Iterator[str]:
    """What `now` has lost or changed. New keys are not differences."""
    if isinstance(released, dict) and isinstance(now, dict):
        for key, value in released.items():
            if key in now:
                yield from differences(value, now[key], f"{place}.{key}")
            else:
                yield f"{place}.{key} is gone"
    elif isinstance(released, list) and isinstance(now, list):
        if len(released) != len(now):
            yield f"{place} had {len(released)} items, and has {len(now)}"
        for at, (old, new) in enumerate(zip(released, now, strict=False)):
            yield from differences(old, new, f"{place}[{at}]")
    elif not same_value(released, now):
        yield f"{place} was {released!r}, and is {now!r}"


def same_value(released: Any, now: Any) -> bool:
    # The last digits of a rate or a bound depend on the platform's logarithm and square root.
    if isinstance(released, float) and isinstance(now, float):
        return math.isclose(released, now, rel_tol=1e-9, abs_tol=1e-15)
    return type(released) is type(now) and released == now


def main(program: str, wanted: str = "") -> int:
    cases = [json.loads(line) for line in EXPECTED.read_text().splitlines()]
    cases = [case for case in cases if wanted in case["command"]]
    failed = 0
    for case in cases:
        try:
            result = run(Path(program), case["kind"], case["command"])
            found = list(differences(case["result"], result, "result"))
        except json.JSONDecodeError as error:
            found = [f"the output is not JSON: {error}"]
        if found:
            failed += 1
            print(case["command"], *found[:5], sep="\n    ")
    print(f"{len(cases) - failed} passed, {failed} failed")
    return 1 if failed or not cases else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
