"""Simulated points as curves."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ._simulate import Point

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(points: Iterable[Point], ax: "Axes | None" = None) -> "Axes":
    """Draws frame error rates with their 95% intervals, on `ax` or in a new figure.

    Points of several runs may be given together, and each set of settings gets a curve. A point
    with no errors is an open triangle at the top of its interval. This needs Matplotlib.
    """
    curves = _curves_of(points)
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots()
    names = [name.split(", ") for name in curves]
    shared = [part for part in names[0] if all(part in name for name in names)]
    for name, curve in zip(names, curves.values(), strict=True):
        label = ", ".join(part for part in name if part not in shared)
        _draw(ax, curve, label or "the default")
    ax.set(xlabel="Eb/N0 (dB)", ylabel="Frame error rate", yscale="log", title=", ".join(shared))
    ax.grid(which="both", alpha=0.25)
    if len(curves) > 1:
        ax.legend()
    return ax


def _curves_of(points: Iterable[Point]) -> dict[str, list[Point]]:
    listed = list(points) if isinstance(points, Iterable) else []
    if not listed or not all(isinstance(point, Point) for point in listed):
        raise ValueError("expected a list of the points that simulate gives: join several with +")
    curves: dict[str, list[Point]] = {}
    for point in listed:
        curves.setdefault(point.curve, []).append(point)
    return curves


def _draw(ax: "Axes", curve: list[Point], label: str) -> None:
    curve = sorted(curve, key=lambda point: point.ebn0_db)
    seen = [point for point in curve if point.frame_errors > 0]
    ebn0s = [point.ebn0_db for point in seen]
    (line,) = ax.plot(ebn0s, [point.fer for point in seen], marker="o", markersize=4, label=label)
    colour = line.get_color()
    lows = [point.fer_low for point in seen]
    highs = [point.fer_high for point in seen]
    ax.vlines(ebn0s, lows, highs, color=colour, linewidth=1)

    clean = [point for point in curve if point.frame_errors == 0]
    bounds = [point.fer_high for point in clean]
    ax.plot([point.ebn0_db for point in clean], bounds, "v", color=colour, fillstyle="none")
