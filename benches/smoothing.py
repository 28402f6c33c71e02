#!/usr/bin/env python3
"""The accuracy and the speed of `--smooth auto`.

    python3 benches/smoothing.py [--held-out FILE...]
    python3 benches/smoothing.py --timings

Noisy samples of known functions are smoothed, and the RMS error against the noiseless function is given as a share of
that of a cross-validated thin-plate spline. Tune nothing on these functions and seeds, or they stop being a test.
Each --held-out file of x, y, z, with one header line, is cross-validated in ten folds.
"""

import argparse
import io
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist
from scipy.special import xlogy

Array = NDArray[np.float64]
Function = Callable[[Array, Array], Array]

DRAPE: str = os.environ.get("DRAPE", "target/release/drape")
SMOOTH: tuple[str, ...] = ("--smooth", "auto")
CONVEX: tuple[str, ...] = ("--keep", "convex")
INCREASING: tuple[str, ...] = ("--increasing", "1,0", "--increasing", "0,1")
FOLDS: int = 10
# A small survey and a large one, each drawn this many times for each function.
COUNTS: tuple[int, ...] = (150, 600)
DRAWS: int = 2
# The standard deviation of the noise, as a share of the range of the heights.
NOISE: float = 0.03
# Enough that no single point decides an error.
TEST_POINTS: int = 2_000
# The peer's weights of bending, as shares of its largest eigenvalue: from interpolation to a plane, ten to a decade.
PEER_WEIGHTS: Array = np.logspace(-12, 2, 141)
KIB_PER_MB: float = 1e6 / 1024

# On the unit square, with the options that each group is fitted under.
GROUPS: dict[str, tuple[tuple[str, ...], list[Function]]] = {
    "No shape": (
        (),
        [
            lambda x, y: np.sin(5 * x - 2 * y) + np.cos(6 * x * y),
            lambda x, y: 1 / (1 + 25 * (x - 0.4) ** 2 + 15 * (y - 0.6) ** 2),
            lambda x, y: np.arctan(10 * (y - 0.3 - 0.5 * x * x)),
            lambda x, y: np.exp(-2 * x) * np.cos(9 * np.hypot(x - 0.2, y - 0.3)),
        ],
    ),
    "Convex": (
        CONVEX,
        [
            lambda x, y: (x - 0.4) ** 2 + 2 * (y - 0.55) ** 2 + x * y,
            lambda x, y: np.sqrt(0.02 + (x - 0.6) ** 2 + (y - 0.45) ** 2),
            lambda x, y: np.log(np.exp(6 * x) + np.exp(7 * y) + np.exp(6 - 5 * x - 4 * y)),
            lambda x, y: np.cosh(4 * x - 2) + np.exp(2 * y - x),
        ],
    ),
    "Increasing": (
        INCREASING,
        [
            lambda x, y: np.tanh(5 * (x + 0.7 * y - 0.9)),
            lambda x, y: (x + 0.05) ** 0.4 * (y + 0.05) ** 0.5,
            lambda x, y: x**3 * y**2 + 0.1 * y,
            lambda x, y: 1 - np.exp(-4 * x * x - 3 * y),
        ],
    ),
}


def thin_plate(table: Array, points: Array) -> Array:
    """The thin-plate smoothing spline with the least generalised cross-validation score (Wahba, "Spline models for
    observational data"). Its coefficients are orthogonal to planes, and one eigendecomposition serves every weight."""
    middle, size = table[:, :2].mean(axis=0), np.ptp(table[:, :2], axis=0).max()
    sites, points, heights = (table[:, :2] - middle) / size, (points - middle) / size, table[:, 2]

    def kernel(at: Array) -> Array:
        squares = cdist(at, sites, "sqeuclidean")
        return xlogy(squares, squares)

    def planes(at: Array) -> Array:
        return np.column_stack([np.ones(len(at)), at])

    gram = kernel(sites)
    beyond_planes = np.linalg.qr(planes(sites), mode="complete").Q[:, 3:]
    eigenvalues, eigenvectors = np.linalg.eigh(beyond_planes.T @ gram @ beyond_planes)
    modes = beyond_planes @ eigenvectors
    amplitudes = modes.T @ heights

    weights = eigenvalues.max() * PEER_WEIGHTS
    left_in_residual = weights[:, None] / (eigenvalues + weights[:, None])
    scores = ((left_in_residual * amplitudes) ** 2).sum(axis=1) / left_in_residual.sum(axis=1) ** 2
    coefficients = modes @ (amplitudes / (eigenvalues + weights[scores.argmin()]))
    plane = np.linalg.lstsq(planes(sites), heights - gram @ coefficients, rcond=None)[0]
    return kernel(points) @ coefficients + planes(points) @ plane


def read(source: Path | io.BytesIO) -> Array:
    return np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2)


def drape(table: Array, points: Array, options: tuple[str, ...]) -> Array:
    """NaN outside the hull."""
    with tempfile.TemporaryDirectory() as folder:
        data, queries = Path(folder, "data.csv"), Path(folder, "points.csv")
        np.savetxt(data, table, delimiter=",")
        np.savetxt(queries, points, delimiter=",")
        answer = subprocess.run([DRAPE, "eval", data, "--at", queries, *options], check=True, capture_output=True)
    return read(io.BytesIO(answer.stdout))[:, 2]


def noisy(random: np.random.Generator, function: Function, count: int) -> Array:
    x, y = random.random((2, count))
    heights = function(x, y)
    return np.column_stack([x, y, heights + random.normal(0, NOISE * np.ptp(heights), count)])


def rms(errors: Array) -> Array:
    """Of each row, at the points where all rows have a value."""
    return np.sqrt(np.mean(errors[:, np.isfinite(errors).all(axis=0)] ** 2, axis=1))


def error_ratio(random: np.random.Generator, function: Function, count: int, shape: tuple[str, ...]) -> float:
    table, points = noisy(random, function, count), random.random((TEST_POINTS, 2))
    predictions = np.stack([drape(table, points, SMOOTH + shape), thin_plate(table, points)])
    ours, peers = rms(predictions - function(*points.T))
    return ours / peers


def report_accuracy() -> None:
    random = np.random.default_rng(2718)
    for name, (shape, functions) in GROUPS.items():
        ratios = [error_ratio(random, function, count, shape) for function in functions for count in COUNTS * DRAWS]
        mean = np.exp(np.log(ratios).mean())
        print(f"{name}: {mean:.3f} of the thin plate's error ({min(ratios):.2f} to {max(ratios):.2f})", flush=True)


def report_held_out(path: Path) -> None:
    table = read(path)
    errors: list[Array] = []
    for fold in range(FOLDS):
        hidden, known = table[fold::FOLDS], np.delete(table, np.s_[fold::FOLDS], axis=0)
        points = hidden[:, :2]
        through = drape(known, points, ("--duplicates", "mean"))
        errors.append(np.stack([drape(known, points, SMOOTH), through, thin_plate(known, points)]) - hidden[:, 2])
    smoothed, interpolated, peer = rms(np.hstack(errors))
    print(f"{path.stem}: smoothed {smoothed:.4g}, interpolated {interpolated:.4g}, thin plate {peer:.4g}", flush=True)


def report_time(name: str, group: str, count: int) -> None:
    """Times one whole process, from a CSV file to a small grid."""
    shape, functions = GROUPS[group]
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data.csv")
        np.savetxt(data, noisy(np.random.default_rng(count), functions[1], count), delimiter=",", fmt="%.9f")
        command = [DRAPE, "eval", data, *SMOOTH, *shape, "--grid", "100x100", "-o", Path(folder, "grid.npy")]
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen([str(word) for word in command]).pid, 0)
        seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"{name}: Drape failed")
    print(f"{name}, {count:,} sites: {seconds:.2f} s, {usage.ru_maxrss / KIB_PER_MB:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--held-out", type=Path, nargs="+", default=[], metavar="FILE")
    parser.add_argument("--timings", action="store_true", help="measure time and memory in place of accuracy")
    arguments = parser.parse_args()
    if arguments.timings:
        report_time("Proven convex", "Convex", 10_000)
        report_time("Automatic", "No shape", 100_000)
        report_time("Automatic", "No shape", 1_000_000)
        return
    for path in arguments.held_out:
        report_held_out(path)
    report_accuracy()


if __name__ == "__main__":
    main()
