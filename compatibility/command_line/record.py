"""Records a release's new cases from its program, if the cases use every flag that it has.

Usage: record.py RELEASE PROGRAM
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from cases import RECORDING, RELEASES, read_cases, read_recording, run


def released_flags(program: Path, words: list[str]) -> Iterator[tuple[str, str]]:
    """Each subcommand with each of its flags, as the help lists them."""
    help_text = subprocess.check_output([program, *words, "-h"], text=True)
    if "Commands:\n" in help_text:
        listing = help_text.split("Commands:\n")[1].split("\n\n")[0]
        for name in re.findall(r"^  (?!help)(\w+)", listing, re.MULTILINE):
            yield from released_flags(program, [*words, name])
        return
    for flags in re.findall(r"^ {2,6}(-[\w-]+(?:, --[\w-]+)?)", help_text, re.MULTILINE):
        if flags != "-h, --help":
            yield from ((" ".join(words), flag) for flag in flags.split(", "))


def check_flags_are_used(program: Path) -> None:
    """A flag needs a case only once, in the release that added it."""
    commands = [command for release in RELEASES.iterdir() for _, command in read_cases(release)]
    unused = []
    for subcommand, flag in released_flags(program, []):
        uses = (command for command in commands if f"wifi-ldpc {subcommand} " in command)
        if not any(flag in command.split() for command in uses):
            unused.append(f"{subcommand} {flag}")
    if unused:
        sys.exit(f"no case uses {', '.join(unused)}")


def main(release: Path, program: Path) -> None:
    check_flags_are_used(program)
    (release / RECORDING).touch()
    known = {(case["kind"], case["command"]): case["result"] for case in read_recording(release)}
    lines = []
    for kind, command in read_cases(release):
        result = known.get((kind, command))
        if result is None:
            result = run(program, release, kind, command)
            print(f"status {result['status']}: {command}")
        lines.append(json.dumps({"command": command, "kind": kind, "result": result}))
    (release / RECORDING).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(RELEASES / sys.argv[1], Path(sys.argv[2]))
