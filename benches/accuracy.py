#!/usr/bin/env python3
"""The RMS errors of Drape and of SciPy's RBFInterpolator, as shares of that of SciPy's CloughTocher2DInterpolator.

    python3 benches/accuracy.py [--sites FILE...] [--held-out FILE...]

Franke's six test functions are sampled at random sites in the unit square, or at the x and y of each --sites file, and
compared on a 33 x 33 grid. Each --held-out file of x, y, z is cross-validated in ten folds. Files have one header line.
The untuned functions, layouts and terrains played no part in choosing any of Drape's constants.
All settings but the kernel are the defaults. Ratios are combined by their geometric mean.
"""

import argparse
import io
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CloughTocher2DInterpolator, RBFInterpolator

Array = NDArray[np.float64]
Functions = Callable[[Array], list[Array]]
Layout = Callable[[np.random.Generator, int], Array]

DRAPE: str = os.environ.get("DRAPE", "target/release/drape")
FOLDS: int = 10
SEEDS: int = 5
KERNELS: tuple[str, ...] = ("quintic", "thin_plate_spline")
# A kernel's cost grows with the cube of the sites.
MOST_SITES_FOR_KERNELS: int = 2_000
# From sparse to dense, and then a count at which Drape has changed to its fast estimator.
COUNTS: tuple[int, ...] = (30, 100, 1_000)
MANY_SITES: int = 10_000
# About a day's survey.
SURVEY_SITES: int = 400
# Enough points and waves that no single one decides a terrain's error.
TERRAIN_POINTS: int = 2_000
WAVES: int = 200


def franke(points: Array) -> list[Array]:
    """From Franke, "A critical comparison of some methods for interpolation of scattered data"."""
    u, v = 9 * points.T

    def square_from(a: float, b: float) -> Array:
        return (u - a) ** 2 + (v - b) ** 2

    hills = 3 * np.exp(-square_from(2, 2) / 4) + 2 * np.exp(-square_from(7, 3) / 4)
    ridge = 3 * np.exp(-((u + 1) ** 2) / 49 - (v + 1) / 10)
    central = square_from(4.5, 4.5)
    return [
        (hills + ridge) / 4 - np.exp(-square_from(4, 7)) / 5,
        (1 + np.tanh(v - u)) / 9,
        (1.25 + np.cos(0.6 * v)) / 6 / (1 + (u / 3 - 1) ** 2),
        np.exp(-central / 16) / 3,
        np.exp(-central / 4) / 3,
        np.sqrt(64 - central) / 9 - 0.5,
    ]


def untuned(points: Array) -> list[Array]:
    """Waves, a peak, a front, a curved valley, a cone and a ripple. Tune nothing on these, or they stop being a test."""
    x, y = points.T
    radius = np.hypot(x - 0.45, y - 0.55)
    return [
        np.cos(7 * x + 2 * y) + np.sin(8 * x * y),
        1 / ((1 + 20 * (x - 0.6) ** 2) * (1 + 12 * (y - 0.35) ** 2)),
        np.arctan(15 * (np.hypot(x + 0.1, y + 0.2) - 0.8)),
        np.log(1 + (1 - 2 * x) ** 2 + 20 * (y - x * x) ** 2),
        radius,
        np.exp(-3 * radius**2) * np.cos(14 * radius),
    ]


def terrain(random: np.random.Generator, points: Array, decay: float) -> Array:
    """Random plane waves, whose energy in each octave falls as frequency ** (2 - 2 * decay). Tune nothing on it."""
    frequencies = np.geomspace(3, 200, WAVES)
    angles, phases = random.uniform(0, 2 * np.pi, (2, WAVES))
    distances = points @ np.stack([np.cos(angles), np.sin(angles)])
    return np.cos(distances * frequencies + phases) @ frequencies ** (1 - decay)


def scattered(random: np.random.Generator, count: int) -> Array:
    return random.random((count, 2))


def clusters(random: np.random.Generator, count: int) -> Array:
    centres = scattered(random, count // 10)
    return np.repeat(centres, 10, axis=0) + random.normal(0, 0.02, (count, 2))


def lines(random: np.random.Generator, count: int) -> Array:
    """Eight survey lines that wander."""
    x, y = np.meshgrid(np.linspace(0, 1, count // 8), np.linspace(0, 1, 8))
    y = y + 0.02 * np.sin(9 * x + random.uniform(0, 2 * np.pi, (8, 1)))
    return np.column_stack([x.ravel(), y.ravel()])


def read(source: Path | io.BytesIO) -> Array:
    return np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2)


def peer(sites: Array, heights: Array, points: Array, kernel: str) -> Array:
    """One global system through all the sites. They are scaled alike in x and y, which only helps its condition."""
    size = np.ptp(sites, axis=0).max()
    return RBFInterpolator(sites / size, heights, kernel=kernel)(points / size)


def predictions(sites: Array, heights: Array, points: Array) -> Array:
    """A row for Clough-Tocher, one for Drape, and one for each kernel unless the sites are too many."""
    with tempfile.TemporaryDirectory() as folder:
        data, queries = Path(folder, "data.csv"), Path(folder, "points.csv")
        np.savetxt(data, np.column_stack([sites, heights]), delimiter=",")
        np.savetxt(queries, points, delimiter=",")
        answer = subprocess.run([DRAPE, "eval", data, "--at", queries], check=True, capture_output=True).stdout
    # SciPy loses digits on map coordinates.
    middle = sites.mean(axis=0)
    sites, points = sites - middle, points - middle
    rows = [CloughTocher2DInterpolator(sites, heights)(points), read(io.BytesIO(answer))[:, 2]]
    if len(sites) <= MOST_SITES_FOR_KERNELS:
        rows += [peer(sites, heights, points, kernel) for kernel in KERNELS]
    return np.stack(rows)


def ratios(errors: Array) -> Array:
    """Each later row's error over the first's, at the points where all have a value."""
    norms = np.linalg.norm(errors[:, np.isfinite(errors).all(axis=0)], axis=1)
    return norms[1:] / norms[0]


def geometric_mean(rows: Iterable[Array]) -> Array:
    return np.exp(np.log(list(rows)).mean(axis=0))


def on_functions(functions: Functions, sites: Array) -> Array:
    nodes = np.mgrid[0:1:33j, 0:1:33j].reshape(2, -1).T
    pairs = zip(functions(sites), functions(nodes))
    return geometric_mean(ratios(predictions(sites, heights, nodes) - truth) for heights, truth in pairs)


def cross_validated(table: Array) -> Array:
    errors: list[Array] = []
    for fold in range(FOLDS):
        hidden, known = table[fold::FOLDS], np.delete(table, np.s_[fold::FOLDS], axis=0)
        errors.append(predictions(known[:, :2], known[:, 2], hidden[:, :2]) - hidden[:, 2])
    return ratios(np.hstack(errors))


def on_layout(functions: Functions, layout: Layout, count: int) -> Array:
    return geometric_mean(on_functions(functions, layout(np.random.default_rng(seed), count)) for seed in range(SEEDS))


def on_terrain(decay: float, noise: float) -> Array:
    """`noise` is a share of the heights' standard deviation. Errors are taken against the terrain without it."""
    results: list[Array] = []
    for seed in range(SEEDS):
        random = np.random.default_rng(seed)
        sites, points = scattered(random, SURVEY_SITES), scattered(random, TERRAIN_POINTS)
        heights, truth = np.split(terrain(random, np.vstack([sites, points]), decay), [len(sites)])
        readings = heights + random.normal(0, noise * heights.std(), len(sites))
        results.append(ratios(predictions(sites, readings, points) - truth))
    return geometric_mean(results)


def report(title: str, cases: dict[str, Array]) -> None:
    if not cases:
        return
    if len(cases) > 1:
        cases = {**cases, "mean": geometric_mean(cases.values())}
    for name, row in cases.items():
        figures = ", ".join(f"{method} {value:.3f}" for method, value in zip(("Drape", *KERNELS), row))
        print(f"{title}, {name}: {figures}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for option in ("--sites", "--held-out"):
        parser.add_argument(option, type=Path, nargs="+", default=[], metavar="FILE")
    files = parser.parse_args()
    report("Franke, given sites", {path.stem: on_functions(franke, read(path)[:, :2]) for path in files.sites})
    report("Held out", {path.stem: cross_validated(read(path)) for path in files.held_out})
    report("Untuned functions", {f"{count} sites": on_layout(untuned, scattered, count) for count in COUNTS})
    report("Untuned layouts", {layout.__name__: on_layout(untuned, layout, SURVEY_SITES) for layout in (clusters, lines)})
    terrains = {"smooth": (3.0, 0.0), "rough": (1.5, 0.0), "noisy": (3.0, 0.05)}
    report("Untuned terrain", {name: on_terrain(*kind) for name, kind in terrains.items()})
    report("Franke, random sites", {f"{count} sites": on_layout(franke, scattered, count) for count in COUNTS})
    report("Untuned functions", {f"{MANY_SITES} sites": on_layout(untuned, scattered, MANY_SITES)})


if __name__ == "__main__":
    main()
