"""Error rates, here or on any executor."""

import json
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field, fields
from itertools import islice

import numpy as np

from . import _native
from ._code import Code
from ._packet import Packet, packet_fields
from ._settings import DEFAULT, Settings, decoder_fields


@dataclass(frozen=True)
class Point:
    """One Eb/N0's results. `json` is its line as `wifi-ldpc simulate --json` writes it."""

    ebn0_db: float
    frames: int
    frame_errors: int
    bit_errors: int
    undetected_errors: int
    fer: float
    fer_low: float
    fer_high: float
    ber: float
    mean_iterations: float
    json: str = field(compare=False, repr=False)


def simulate(
    subject: Code | Packet,
    ebn0_db: float | Iterable[float],
    settings: Settings = DEFAULT,
    *,
    modulation: str = "bpsk",
    channel: str = "awgn",
    frames: int = 1_000_000,
    frame_errors: int = 100,
    seed: int = 1,
    executor: Executor | None = None,
    frames_per_task: int = 20_000,
    tasks_in_flight: int = 32,
) -> list[Point]:
    """Runs each point until it has `frames` frames or `frame_errors` errors.

    It uses all local cores, or else `executor`, with the same counts either way.
    """
    if min(frames, frame_errors, frames_per_task, tasks_in_flight) < 1:
        raise ValueError("the limits and the task sizes must be at least 1")
    if isinstance(subject, Code):
        described: object = {"code": {"n": int(subject.n), "rate": subject.rate}}
    else:
        described = {"packet": packet_fields(subject)}
    setup = json.dumps(
        {
            "subject": described,
            "modulation": modulation,
            "channel": channel,
            "decoder": decoder_fields(settings),
            "llr_gain": 1.0,
            "seed": int(seed),
        }
    )
    limits = int(frames), int(frame_errors)
    points = []
    for point in np.ravel(list(ebn0_db) if isinstance(ebn0_db, Iterable) else [ebn0_db]).tolist():
        if executor is None:
            record = _native.simulate(setup, point, *limits)
        else:
            record = _spread(executor, setup, point, limits, frames_per_task, tasks_in_flight)
        values = {**json.loads(record), "json": record}
        points.append(Point(**{item.name: values[item.name] for item in fields(Point)}))
    return points


def _stretch(setup: str, ebn0_db: float, first: int, frames: int, frame_errors: int) -> str:
    return _native.simulate_stretch(setup, ebn0_db, first, frames, frame_errors)


def _spread(
    executor: Executor, setup: str, ebn0_db: float, limits: tuple[int, int], size: int, ahead: int
) -> str:
    """Adds stretches of frames in order, and runs the last again up to the error that ends it."""
    frames, errors_left = limits
    tasks = (
        (
            first,
            executor.submit(
                _stretch, setup, ebn0_db, first, min(size, frames - first), errors_left
            ),
        )
        for first in range(0, frames, size)
    )
    total = _stretch(setup, ebn0_db, 0, 0, 0)
    pending = deque(islice(tasks, ahead))
    try:
        while pending and errors_left > 0:
            first, task = pending.popleft()
            record = task.result()
            if json.loads(record)["frame_errors"] >= errors_left:
                record = executor.submit(
                    _stretch, setup, ebn0_db, first, size, errors_left
                ).result()
            total = _native.add_records(total, record)
            errors_left -= json.loads(record)["frame_errors"]
            pending.extend(islice(tasks, 1))
    finally:
        for _, task in pending:
            task.cancel()
    return total
