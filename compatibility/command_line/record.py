"""Writes expected.jsonl from the release's program, if the cases use every flag that it has.

Usage: record.py PROGRAM
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from cases import EXPECTED, read_cases, run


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


def main(program: Path) -> None:
    cases = read_cases()
    for subcommand, flag in released_flags(program, []):
        uses = (command for _, command in cases if f"wifi-ldpc {subcommand} " in command)
        if not any(flag in command.split() for command in uses):
            sys.exit(f"no case uses {subcommand} {flag}")
    lines = [
        json.dumps({"command": command, "kind": kind, "result": run(program, kind, command)})
        for kind, command in cases
    ]
    EXPECTED.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
