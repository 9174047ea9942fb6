import logging
import multiprocessing
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from matplotlib.figure import Figure
from wifi_ldpc import Code, MatrixCode, Packet, Settings, backends, plot, simulate

RUNS = [
    (Code(648, "1/2"), {"ebn0_db": [1.0, 1.75], "frames": 3000, "frame_errors": 90}),
    (
        Packet(mcs=3, length=60),
        {"ebn0_db": 6, "frames": 1234, "modulation": "16qam", "channel": "rayleigh"},
    ),
    (
        Packet(mcs=9, length=60),
        {"ebn0_db": 3, "frames": 300, "channel": "multipath", "delay_spread_ns": 30, "antennas": 3},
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


def test_a_packet_is_sent_in_its_own_modulation():
    packet = Packet(mcs=7, length=100)
    (own,) = simulate(packet, 6, frames=50)
    assert own.fer == 1
    assert [own] == simulate(packet, 6, frames=50, modulation="64qam")
    assert simulate(packet, 6, frames=50, modulation="bpsk")[0].fer == 0


def test_the_multipath_channel_has_settings():
    packet = Packet(mcs=9, length=60)
    (few,) = simulate(packet, 6, frames=100, channel="multipath")
    (many,) = simulate(packet, 6, frames=100, channel="multipath", antennas=4, delay_spread_ns=20)
    assert many.frame_errors < few.frame_errors
    assert "50 ns multipath to 2 antennas" in few.curve
    assert "20 ns multipath to 4 antennas" in many.curve
    with pytest.raises(ValueError, match="for the multipath channel"):
        simulate(packet, 6, antennas=2)


def test_the_back_end_is_the_one_asked_for():
    absent = next(name for name in ["neon", "avx2"] if name not in backends())
    with pytest.raises(ValueError, match="cannot run"):
        simulate(Code(648, "1/2"), 1, Settings(backend=absent), frames=1)


def errors_in_200_frames(ebn0_db: float) -> int:
    return simulate(Code(648, "1/2"), ebn0_db, frames=200)[0].frame_errors


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_worker_can_simulate_after_its_parent():
    assert errors_in_200_frames(1.5) == 18
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(errors_in_200_frames, [1.5]).get(timeout=60) == 18


def test_no_task_is_cancelled_or_left_running():
    futures = []

    class Recording(ThreadPoolExecutor):
        def submit(self, *arguments):
            futures.append(super().submit(*arguments))
            return futures[-1]

    with Recording(1) as executor:
        (point,) = simulate(Code(648, "1/2"), 1.5, executor=executor, frames_per_task=50)
        assert all(future.done() and not future.cancelled() for future in futures)
    assert len(futures) < 2 * point.frames / 50


def test_dask_has_nothing_to_log(cluster, caplog):
    # Dask's logger does not pass its records on to the root's handlers.
    logger = logging.getLogger("distributed")
    logger.addHandler(caplog.handler)
    try:
        for _ in range(3):
            simulate(Code(648, "1/2"), [1.0, 1.5], executor=cluster, frames_per_task=200)
    finally:
        logger.removeHandler(caplog.handler)
    assert "cancel" not in caplog.text.lower()


def test_a_matrix_is_simulated_anywhere(cluster):
    code = MatrixCode(Code(648, "1/2").parity_check())
    local = simulate(code, 1.0, frames=30)
    assert simulate(code, 1.0, frames=30, executor=cluster, frames_per_task=10) == local
    assert local == simulate(Code(648, "1/2"), 1.0, Settings(algorithm="sum-product"), frames=30)


def test_progress_is_shown_only_when_asked_for(capsys):
    simulate(Code(648, "1/2"), 1.5, frames=200)
    assert capsys.readouterr().err == ""
    simulate(Code(648, "1/2"), 1.5, frames=200, progress=True)
    assert "18 errors in 200 frames" in capsys.readouterr().err


def test_a_plot_has_a_curve_for_each_run_and_keeps_points_without_errors():
    short = simulate(Code(648, "1/2"), [1.5, 1.0, 9.0], frames=200)
    long = simulate(Code(1944, "1/2"), 1.0, frames=20)
    axes = plot(short + long, Figure().subplots())
    legend = [text.get_text() for text in axes.get_legend().get_texts()]
    assert legend == ["648 rate 1/2", "1944 rate 1/2"]
    assert axes.get_title() == "bpsk on awgn, fast, 20 iterations"
    curve, bounds = axes.lines[:2]
    assert curve.get_xydata().tolist() == [[1.0, short[1].fer], [1.5, 0.09]]
    assert bounds.get_xydata().tolist() == [[9.0, short[2].fer_high]]
