"""The built-in vectors, which the other implementations' answers vouch for."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).parents[3]


def vectors(name: str) -> list[dict[str, Any]]:
    return json.loads((ROOT / "conformance" / "vectors" / f"{name}.json").read_text())["vectors"]


def bits(text: str, count: int) -> NDArray[np.uint8]:
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), count=count)
