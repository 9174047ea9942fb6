"""Checks a build of the command line against what the releases gave.

Usage: check.py PROGRAM [TEXT]     (with TEXT, only the commands that contain it)
"""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cases import RELEASES, read_recording, run


def differences(released: Any, now: Any, path: str) -> Iterator[str]:
    """What `now` has lost or changed. New keys are not differences."""
    if isinstance(released, dict) and isinstance(now, dict):
        for key, value in released.items():
            if key in now:
                yield from differences(value, now[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is gone"
    elif isinstance(released, list) and isinstance(now, list):
        if len(released) != len(now):
            yield f"{path} had {len(released)} items, and has {len(now)}"
        for at, (old, new) in enumerate(zip(released, now, strict=False)):
            yield from differences(old, new, f"{path}[{at}]")
    elif not same_value(released, now):
        yield f"{path} was {released!r}, and is {now!r}"


def same_value(released: Any, now: Any) -> bool:
    # The last digits of a rate or a bound depend on the platform's logarithm and square root.
    if isinstance(released, float) and isinstance(now, float):
        return math.isclose(released, now, rel_tol=1e-9, abs_tol=1e-15)
    return type(released) is type(now) and released == now


def main(program: str, wanted: str = "") -> int:
    cases = [
        (release, case)
        for release in sorted(RELEASES.iterdir())
        for case in read_recording(release)
        if wanted in case["command"]
    ]
    failed = 0
    for release, case in cases:
        try:
            result = run(Path(program), release, case["kind"], case["command"])
            found = list(differences(case["result"], result, "result"))
        except json.JSONDecodeError as error:
            found = [f"the output is not JSON: {error}"]
        if found:
            failed += 1
            print(f"{release.name}: {case['command']}", *found[:5], sep="\n    ")
    print(f"{len(cases) - failed} passed, {failed} failed")
    return 1 if failed or not cases else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
