"""Reads a release's cases.txt, and runs its commands."""

import csv
import hashlib
import itertools
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

RELEASES = Path(__file__).resolve().parent.parent / "releases"
RECORDING = "command_line.jsonl"

# Choices that several cases share.
PACKETS = [
    "--mcs 4 --length 40",
    "--format ht --mcs 9 --bandwidth 40 --stbc --extra true --length 40",
    "--format vht --mcs 8 --bandwidth 80 --streams 2 --length 40",
    "--format he --mcs 1 --ru 106 --dcm --length 40",
    "--format he --mcs 11 --bandwidth 160 --length 40",
    "--format eht --mcs 13 --ru 484+242 --length 40",
]
SIGNALLED = [
    "--format vht --mcs 3 --symbols 3 --extra true",
    "--format he --mcs 0 --ru 26 --symbols 18 --padding-factor 2",
    "--n-cbps 208 --rate 3/4 --length 24",
    "--n-cbps 104 -r 1/2 --length 24",
]

# Timings, and text for people. Only their presence and their type are pinned.
FREE_VALUES = {"seconds", "decode_seconds", "decode_mbps", "description", "curve"}


def read_cases(release: Path) -> list[tuple[str, str]]:
    """Each kind of comparison with its command, once for each combination of choices."""
    cases = []
    for line in (release / "cases.txt").read_text().splitlines():
        if not line or line.startswith("#"):
            continue
        kind, template = line.split(" ", 1)
        template = template.replace("PACKETS", "|".join(PACKETS))
        template = template.replace("SIGNALLED", "|".join(SIGNALLED))
        # Splitting on a group leaves fixed text at even indices, and choices at odd ones.
        pieces = re.split(r"\[(.*?)\]", template)
        choices = [piece.split("|") if at % 2 else [piece] for at, piece in enumerate(pieces)]
        cases += [(kind, "".join(chosen)) for chosen in itertools.product(*choices)]
    return cases


def read_recording(release: Path) -> list[dict[str, Any]]:
    """Each recorded case: its command, its kind and its result."""
    return [json.loads(line) for line in (release / RECORDING).read_text().splitlines()]


def run(program: Path, release: Path, kind: str, command: str) -> dict[str, Any]:
    """The exit status of a command, and what is pinned of its output."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(release / "stored", Path(folder, "stored"))
        Path(folder, "wifi-ldpc").symlink_to(program.resolve())
        result = subprocess.run(
            ["sh", "-c", command],
            cwd=folder,
            env={**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=600,
        )
    return {"status": result.returncode, "output": pinned_part(kind, result.stdout)}


def pinned_part(kind: str, output: bytes) -> Any:
    text = output.decode("latin-1")
    match kind:
        case "text":
            return shorten(text)
        case "json" | "keys":
            return summarise(json_values(text), types_only=kind == "keys")
        case "csv":
            return csv_rows(text)
        case "status":
            return None
    raise ValueError(f"unknown kind of case: {kind}")


def json_values(text: str) -> list[Any]:
    """One document, or one value a line."""
    try:
        return [json.loads(text)]
    except json.JSONDecodeError:
        return [json.loads(line) for line in text.splitlines()]


def csv_rows(text: str) -> list[dict[str, str]]:
    """Each value under its column's index and name, since scripts rely on either."""
    return [
        {
            f"{index}:{name}": "" if name in FREE_VALUES else value
            for index, (name, value) in enumerate(row.items())
        }
        for row in csv.DictReader(text.splitlines())
    ]


def summarise(value: Any, types_only: bool) -> Any:
    if isinstance(value, dict):
        return {
            key: summarise(inner, types_only or key in FREE_VALUES) for key, inner in value.items()
        }
    if isinstance(value, list):
        return [summarise(inner, types_only) for inner in value]
    if types_only:
        return "a number" if type(value) in (int, float) else f"a {type(value).__name__}"
    return shorten(value) if isinstance(value, str) else value


def shorten(text: str) -> str:
    """Long text as its start and a hash, which keeps the recording small."""
    if len(text) <= 48:
        return text
    return f"{text[:16]}... sha256 {hashlib.sha256(text.encode()).hexdigest()[:16]}"
