#!/usr/bin/env python3
"""Drape's RMS error as a share of that of SciPy's CloughTocher2DInterpolator, both with default settings.

    python3 benches/accuracy.py [--sites FILE...] [--held-out FILE...]

Franke's six test functions are sampled at random sites in the unit square, or at the x and y of each --sites file, and
compared on a 33 x 33 grid. Each --held-out file of x, y, z is cross-validated in ten folds. Files have one header line.
Ratios are combined by their geometric mean.
"""

import argparse
import io
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CloughTocher2DInterpolator

Array = NDArray[np.float64]

DRAPE: str = os.environ.get("DRAPE", "target/release/drape")
FOLDS: int = 10
SEEDS: int = 10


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


def read(source: Path | io.BytesIO) -> Array:
    return np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2)


def predictions(sites: Array, heights: Array, points: Array) -> Array:
    """Drape's in the first row, SciPy's in the second."""
    with tempfile.TemporaryDirectory() as folder:
        data, queries = Path(folder, "data.csv"), Path(folder, "points.csv")
        np.savetxt(data, np.column_stack([sites, heights]), delimiter=",")
        np.savetxt(queries, points, delimiter=",")
        answer = subprocess.run([DRAPE, "eval", data, "--at", queries], check=True, capture_output=True).stdout
    # SciPy loses digits on map coordinates.
    middle = sites.mean(axis=0)
    return np.stack([read(io.BytesIO(answer))[:, 2], CloughTocher2DInterpolator(sites - middle, heights)(points - middle)])


def ratio(errors: Array) -> float:
    ours, theirs = np.linalg.norm(errors[:, np.isfinite(errors).all(axis=0)], axis=1)
    return float(ours / theirs)


def on_franke(sites: Array) -> float:
    nodes = np.mgrid[0:1:33j, 0:1:33j].reshape(2, -1).T
    pairs = zip(franke(sites), franke(nodes))
    return statistics.geometric_mean(ratio(predictions(sites, heights, nodes) - truth) for heights, truth in pairs)


def cross_validated(table: Array) -> float:
    errors: list[Array] = []
    for fold in range(FOLDS):
        hidden, known = table[fold::FOLDS], np.delete(table, np.s_[fold::FOLDS], axis=0)
        errors.append(predictions(known[:, :2], known[:, 2], hidden[:, :2]) - hidden[:, 2])
    return ratio(np.hstack(errors))


def on_random_sites(count: int) -> float:
    return statistics.geometric_mean(on_franke(np.random.default_rng(seed).random((count, 2))) for seed in range(SEEDS))


def report(title: str, ratios: dict[str, float]) -> None:
    if ratios:
        details = ", ".join(f"{name} {value:.2f}" for name, value in ratios.items())
        print(f"{title}: {statistics.geometric_mean(ratios.values()):.3f} ({details})", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for option in ("--sites", "--held-out"):
        parser.add_argument(option, type=Path, nargs="+", default=[], metavar="FILE")
    files = parser.parse_args()
    report("Franke, random sites", {f"{count} sites": on_random_sites(count) for count in (30, 100, 1_000, 10_000)})
    report("Franke, given sites", {path.stem: on_franke(read(path)[:, :2]) for path in files.sites})
    report("Held out", {path.stem: cross_validated(read(path)) for path in files.held_out})


if __name__ == "__main__":
    main()
