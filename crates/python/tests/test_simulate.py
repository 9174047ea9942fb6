from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from wifi_ldpc import Code, Packet, simulate

RUNS = [
    (Code(648, "1/2"), {"ebn0_db": [1.0, 1.75], "frames": 3000, "frame_errors": 90}),
    (
        Packet(mcs=3, length=60),
        {"ebn0_db": 6, "frames": 1234, "modulation": "16qam", "channel": "rayleigh"},
    ),
]


@pytest.fixture(scope="module")
def cluster():
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as local,
        Client(local) as client,
    ):
        assert len(set(client.run(lambda: __import__("os").getpid()).values())) == 2
        yield client.get_executor()


@pytest.mark.parametrize(("subject", "options"), RUNS)
def test_executors_give_the_counts_of_a_local_run(cluster, subject, options):
    local = simulate(subject, **options)
    assert all(0 < point.frame_errors < point.frames for point in local)
    assert simulate(subject, **options, executor=cluster, frames_per_task=100) == local
    with ThreadPoolExecutor(3) as threads:
        assert simulate(subject, **options, executor=threads, frames_per_task=37) == local


def test_the_counts_are_those_of_the_command_line():
    # crates/sim/tests/results-v1.jsonl has this point.
    (point,) = simulate(Code(648, "1/2"), 1.5, frames=200)
    assert (point.frames, point.frame_errors, point.bit_errors) == (200, 18, 539)
