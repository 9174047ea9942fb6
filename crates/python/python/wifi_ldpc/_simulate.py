"""Error rates, here or on any executor."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from . import _native
from ._code import AnyCode, Code, MatrixCode
from ._packet import Packet
from ._settings import DEFAULT, Settings
from ._spread import Spread


@dataclass(frozen=True)
class Point:
    """One Eb/N0's results.

    `json` is its line as `wifi-ldpc simulate --json` writes it, and `curve` names its settings.
    """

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
    curve: str = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class _Curve:
    """A simulation's settings, which unlike the native one can be sent to another process."""

    subject: Code | MatrixCode | Packet
    settings: Settings
    modulation: str | None
    channel: tuple[str, float | None, int | None]
    llr_gain: float
    seed: int

    def simulation(self) -> _native.Simulation:
        subject = self.subject._codec() if isinstance(self.subject, AnyCode) else self.subject
        return _native.Simulation(
            subject, self.settings, self.modulation, self.channel, self.llr_gain, self.seed
        )


def simulate(
    subject: Code | MatrixCode | Packet,
    ebn0_db: float | Iterable[float],
    settings: Settings = DEFAULT,
    *,
    modulation: str | None = None,
    channel: str = "awgn",
    delay_spread_ns: float | None = None,
    antennas: int | None = None,
    frames: int = 1_000_000,
    frame_errors: int = 100,
    seed: int = 1,
    llr_gain: float = 1.0,
    threads: int = 0,
    progress: bool = False,
    executor: Executor | None = None,
    frames_per_task: int = 20_000,
    tasks_in_flight: int = 32,
) -> list[Point]:
    """Runs each point until it has `frames` frames or `frame_errors` errors.

    The `modulation` is BPSK for a code, and the MCS's own for a packet. The work goes to local
    `threads`, where 0 is one for each core, or else to `executor`. The counts are the same either
    way, and the same as the command line's. `progress` shows a bar on standard error.

    The `channel` is "awgn", "rayleigh", "bsc", or for a packet "multipath": frequency-selective
    fading with an RMS `delay_spread_ns`, 50 by default, and zero forcing from `antennas`, by
    default one for each stream. The receiver then gets points and relative weights, or true SNRs
    if the settings have a fixed `scale`.
    """
    if not isinstance(subject, Code | MatrixCode | Packet):
        raise ValueError(f"expected a Code, a MatrixCode or a Packet, not {subject!r}")
    if executor is not None and not hasattr(executor, "submit"):
        raise ValueError(f"expected a concurrent.futures executor, not {executor!r}")
    frames = _count("frames", frames)
    frame_errors = _count("frame_errors", frame_errors)
    frames_per_task = _count("frames_per_task", frames_per_task)
    tasks_in_flight = _count("tasks_in_flight", tasks_in_flight)
    if isinstance(subject, AnyCode):
        settings = subject._settings(settings)
    link = (channel, delay_spread_ns, antennas)
    curve = _Curve(subject, settings, modulation, link, llr_gain, seed)
    simulation = curve.simulation()

    # Every point is checked before the first is run.
    starts = [simulation.start(point) for point in _listed(ebn0_db)]
    points = []
    for start in starts:
        at = start.fields()["ebn0_db"]
        with _progress_bar(progress, at, frames, frame_errors) as show:
            if executor is None:
                record = simulation.run(start, frames, frame_errors, threads, show)
            else:
                spread = Spread(executor, curve.simulation, at, frames_per_task, tasks_in_flight)
                record = spread.run(start, frames, frame_errors, show)
        points.append(Point(**record.fields()))
    return points


def _count(name: str, value: object) -> int:
    count = _native.whole_number(value)
    if not count:
        raise ValueError(f"{name} must be a whole number of at least 1, not {value!r}")
    return count


def _listed(ebn0_db: float | Iterable[float]) -> list[float]:
    if isinstance(ebn0_db, Iterable) and not isinstance(ebn0_db, str | np.ndarray):
        ebn0_db = list(ebn0_db)
    return list(np.asarray(ebn0_db).ravel().tolist())


@contextmanager
def _progress_bar(
    is_shown: bool, ebn0_db: float, most_frames: int, most_errors: int
) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with the frames and the errors so far."""
    if not is_shown:
        yield lambda frames, errors: None
        return
    from tqdm.auto import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {remaining} left{postfix}"
    with tqdm(total=100, desc=f"{ebn0_db:.2f} dB", bar_format=layout) as bar:

        def show(frames: int, errors: int) -> None:
            done = max(frames / most_frames, errors / most_errors)
            bar.set_postfix_str(f"{errors} errors in {frames} frames", refresh=False)
            bar.update(int(100 * done) - bar.n)

        yield show
