#!/usr/bin/env python3
"""Drape and SciPy's CloughTocher2DInterpolator side by side, and GMT's surface if it is installed. Needs numpy and scipy.

    cargo build --release && python3 benches/against_scipy.py [SITES...]

Drape is timed as a whole process, from a CSV file to a 1000 x 1000 grid in a .npy file. SciPy is timed on fitting and
evaluating alone, with its data already in memory. GMT is timed as a whole process, from the same file to a netCDF grid.
Each time is the median of several runs. A second table divides Drape's time between its stages.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CloughTocher2DInterpolator

Array = NDArray[np.float64]

DRAPE: str = os.environ.get("DRAPE", "target/release/drape")
SIDE: int = 1000
# Slivers along the hull have most of the error, so it is also given without this many cells at each side.
RIM: int = 25
# The stages that DRAPE_TIMING reports. A .npy file is written while later rows are worked out.
STAGES: list[str] = ["Reading", "Triangulating", "Estimating gradients", "Fitting", "Gridding and writing"]


def waves(x: Array, y: Array) -> Array:
    return np.sin(6 * x) * np.cos(5 * y)


def showers(x: Array, y: Array) -> Array:
    return np.maximum(waves(x, y), 0)


def uniform(count: int) -> Array:
    return np.random.default_rng(0).uniform(-1, 1, (count, 2))


def clustered(count: int) -> Array:
    """Twenty clusters whose widths span two decades."""
    random = np.random.default_rng(0)
    cluster = random.integers(20, size=count)
    centres, widths = random.uniform(-1, 1, (20, 2)), 10 ** random.uniform(-3, -1, 20)
    return centres[cluster] + random.normal(size=(count, 2)) * widths[cluster, None]


def gridded(count: int) -> Array:
    ticks = np.linspace(-1, 1, round(count**0.5))
    return np.stack(np.meshgrid(ticks, ticks), axis=-1).reshape(-1, 2)


def save(folder: Path, sites: Array, height: Callable[[Array, Array], Array]) -> Path:
    path = folder / "sites.csv"
    np.savetxt(path, np.column_stack([sites, height(*sites.T)]), "%.17g", ",", header="x,y,z", comments="")
    return path


def drape_command(table: Path, *options: str) -> list[str]:
    return [DRAPE, "eval", str(table), "--grid", f"{SIDE}x{SIDE}", "-o", str(table.with_name("grid.npy")), *options]


def seconds(job: Callable[[], object], runs: int) -> float:
    def once() -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(runs))


def drape_seconds(table: Path, runs: int, *options: str) -> float:
    return seconds(lambda: subprocess.run(drape_command(table, *options), check=True, capture_output=True), runs)


def against_gmt(table: Path, runs: int, ours: float) -> str:
    """GMT's time and Drape's speed-up, as two cells of the table."""
    if shutil.which("gmt") is None:
        return "not installed | -"
    command = ["gmt", "surface", table.name, "-h1", "-R-1/1/-1/1", f"-I{2 / (SIDE - 1)!r}", "-Ggrid.nc"]
    theirs = seconds(lambda: subprocess.run(command, check=True, capture_output=True, cwd=table.parent), runs)
    return f"{theirs:.2f} s | {theirs / ours:.1f}x"


def stage_seconds(table: Path) -> dict[str, float]:
    environment = os.environ | {"DRAPE_TIMING": "1"}
    report = subprocess.run(drape_command(table), check=True, capture_output=True, text=True, env=environment).stderr
    lines = [line.split(": ") for line in report.splitlines() if line.startswith("time: ")]
    return {stage: float(duration.removesuffix(" s")) for _, stage, duration in lines}


def stage_row(table: Path, count: int, runs: int) -> str:
    timings = [stage_seconds(table) for _ in range(runs)]
    medians = [statistics.median(timing[stage] for timing in timings) for stage in STAGES]
    return f"| {count:,} | " + " | ".join(f"{1000 * median:.1f} ms" for median in medians) + " |"


def peak_megabytes(table: Path) -> float:
    """Through a small parent, since a child's peak starts at its parent's size."""
    probe = "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); print(resource.getrusage(-1).ru_maxrss)"
    return int(subprocess.check_output([sys.executable, "-c", probe, *drape_command(table)])) / 1000


def error_ratio(errors: Array) -> float:
    ours, theirs = np.sqrt(np.nanmean(errors**2, axis=(1, 2)))
    return float(ours / theirs)


def compare(folder: Path, count: int) -> str:
    """Prints a row of the first table, and returns one of the second."""
    sites, runs = uniform(count), 15 if count < 1_000_000 else 3
    table = save(folder, sites, waves)
    ours, memory = drape_seconds(table, runs), peak_megabytes(table)
    stages = stage_row(table, count, runs)
    gmt = against_gmt(table, 3, ours)
    nodes = np.meshgrid(*(np.linspace(axis.min(), axis.max(), SIDE) for axis in sites.T))
    grids = [np.load(folder / "grid.npy")]
    heights = waves(*sites.T)
    theirs = seconds(lambda: grids.append(CloughTocher2DInterpolator(sites, heights)(*nodes)), runs // 3)
    errors = np.stack(grids[:2]) - waves(*nodes)
    whole, inner = error_ratio(errors), error_ratio(errors[:, RIM:-RIM, RIM:-RIM])
    table = save(folder, sites, showers)
    positive = drape_seconds(table, runs, "--keep", "positive") / drape_seconds(table, runs) - 1
    layouts = [drape_seconds(save(folder, layout(count), waves), runs) / ours for layout in (clustered, gridded)]
    print(
        f"| {count:,} | {ours:.3f} s | {theirs:.2f} s | {theirs / ours:.1f}x | {gmt} | {memory:.0f} MB "
        f"| {whole:.2f} | {inner:.2f} | {positive:+.0%} | {layouts[0]:.2f}x | {layouts[1]:.2f}x |",
        flush=True,
    )
    return stages


def print_heading(names: list[str]) -> None:
    print("| " + " | ".join(names) + " |")
    print("|---" * len(names) + "|")


def main() -> None:
    print_heading(
        ["Sites", "Drape", "SciPy", "Speed-up", "GMT", "Speed-up", "Peak memory"]
        + ["Error", "Inner error", "Keep positive", "Clustered", "Gridded"]
    )
    counts = [int(argument) for argument in sys.argv[1:]] or [10_000, 100_000, 1_000_000]
    with tempfile.TemporaryDirectory() as folder:
        stage_rows = [compare(Path(folder), count) for count in counts]
    print()
    print_heading(["Sites", *STAGES])
    print(*stage_rows, sep="\n")


if __name__ == "__main__":
    main()
