"""One simulated point on an executor."""

import math
import uuid
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass

from ._native import Record, Simulation


def _run_stretch(
    simulation: Callable[[], Simulation],
    ebn0_db: float,
    first: int,
    frames: int,
    frame_errors: int,
    _task_name: str,
) -> Record:
    return simulation().run_stretch(ebn0_db, first, frames, frame_errors)


@dataclass(frozen=True)
class _Stretch:
    """The frames from `first` on, up to the `frame_errors` that were left when it was sent."""

    first: int
    frames: int
    frame_errors: int
    future: "Future[Record]"


@dataclass(frozen=True)
class Spread:
    """Cuts a point into stretches of frames, and adds them in order as a local run would."""

    executor: Executor
    simulation: Callable[[], Simulation]
    ebn0_db: float
    frames_per_task: int
    tasks_in_flight: int

    def run(
        self, total: Record, frames: int, frame_errors: int, show: Callable[[int, int], None]
    ) -> Record:
        pending: deque[_Stretch] = deque()
        sent = 0
        try:
            while total.frames < frames and total.frame_errors < frame_errors:
                errors_left = frame_errors - total.frame_errors
                while sent < frames and len(pending) < self._tasks_wanted(total, errors_left):
                    count = min(self.frames_per_task, frames - sent)
                    pending.append(self._submit(sent, count, errors_left))
                    sent += count
                total.add(self._result(pending.popleft(), errors_left))
                show(total.frames, total.frame_errors)
        except BaseException:
            for stretch in pending:
                stretch.future.cancel()
            raise
        # Dask logs each cancelled future, so the few that were not needed are left to end.
        wait([stretch.future for stretch in pending])
        return total

    def _tasks_wanted(self, total: Record, errors_left: int) -> int:
        """As many as the errors that are left will take, by the rate so far."""
        frames_needed = errors_left * total.frames / (total.frame_errors + 1)
        return max(1, min(self.tasks_in_flight, math.ceil(frames_needed / self.frames_per_task)))

    def _submit(self, first: int, frames: int, frame_errors: int) -> _Stretch:
        # Dask takes tasks with equal arguments for one, and may still be forgetting the last.
        name = uuid.uuid4().hex
        future = self.executor.submit(
            _run_stretch, self.simulation, self.ebn0_db, first, frames, frame_errors, name
        )
        return _Stretch(first, frames, frame_errors, future)

    def _result(self, stretch: _Stretch, errors_left: int) -> Record:
        record = stretch.future.result()
        if errors_left < stretch.frame_errors and record.frame_errors >= errors_left:
            # It went past the error that ends the point, so it runs again up to that one.
            return self._submit(stretch.first, stretch.frames, errors_left).future.result()
        return record
