#!/usr/bin/env python3
"""How Drape's time grows on the way to its limits. Needs numpy.

    cargo build --release && python3 benches/limits.py [--scale SHARE] [JOB...]

Each job runs as a whole process at three sizes, and which --scale shrinks or enlarges together. The
order is the slope of log time against log work, from the size before: 1 is linear and 2 quadratic. The work is the
size, except for contours, where it is the bytes written, since finer contours are also drawn with more points.
"""

import argparse
import math
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DRAPE: str = os.environ.get("DRAPE", "target/release/drape")
SQUARE: Array = np.array([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])
# Each size is this share of the largest.
SHARES: list[float] = [1 / 16, 1 / 4, 1]
# The sites under a boundary, a crease or contours: few, so that they are not what is timed.
SITES: int = 2000
CONTOURS: str = "contours.dxf"


def with_heights(points: Array) -> Array:
    """The heights run from -1 to 1."""
    return np.column_stack([points, np.sin(6 * points[:, 0]) * np.cos(5 * points[:, 1])])


def save(path: Path, lines: Iterable[Array]) -> str:
    """A blank line ends each line of points."""
    with path.open("w") as file:
        for line in lines:
            np.savetxt(file, line, "%.17g", ",")
            file.write("\n")
    return str(path)


def survey(folder: Path, count: int = SITES, seed: int = 0) -> str:
    points = np.vstack([SQUARE, np.random.default_rng(seed).uniform(0, 1, (count, 2))])
    return save(folder / f"survey-{seed}.csv", [with_heights(points)])


def holes(folder: Path, columns: int, rows: int) -> list[str]:
    angles = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    octagon = 0.5 + 0.25 * np.column_stack([np.cos(angles), np.sin(angles)])
    rings = [(octagon + [column, row]) / [columns, rows] for column in range(columns) for row in range(rows)]
    return ["eval", survey(folder), "--boundary", save(folder / "holes.csv", [SQUARE, *rings]), "--point", "0,0"]


def holes_in_a_grid(folder: Path, count: int) -> list[str]:
    return holes(folder, math.isqrt(count), math.isqrt(count))


def holes_in_a_row(folder: Path, count: int) -> list[str]:
    return holes(folder, count, 1)


def contours(folder: Path, levels: int) -> list[str]:
    return ["export", survey(folder), "--contours", str(2 / levels), "-o", str(folder / CONTOURS)]


def crease(folder: Path, count: int) -> list[str]:
    along = np.linspace(0.01, 0.99, count)
    line = with_heights(np.column_stack([along, 0.5 + 0.2 * np.sin(9 * along)]))
    return ["eval", survey(folder, SITES // 4), "--creases", save(folder / "crease.csv", [line]), "--point", "0,0"]


def cut_and_fill(folder: Path, count: int) -> list[str]:
    return ["measure", survey(folder, count), "--base", survey(folder, count, seed=1)]


@dataclass(frozen=True)
class Job:
    arguments: Callable[[Path, int], list[str]]
    largest: int
    counted: str


JOBS: dict[str, Job] = {
    "holes": Job(holes_in_a_grid, 10_000, "holes in a grid"),
    "row": Job(holes_in_a_row, 2_500, "narrow slots in a row"),
    "contours": Job(contours, 1_900, "levels of contours"),
    "crease": Job(crease, 99_000, "points in a crease"),
    "measure": Job(cut_and_fill, 100_000, "sites in each of two surveys"),
}


def run(job: Job, size: int) -> tuple[float, float]:
    """The seconds that the process took, and its work."""
    with tempfile.TemporaryDirectory() as name:
        command = [DRAPE, *job.arguments(Path(name), size)]
        start = time.perf_counter()
        finished = subprocess.run(command, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if finished.returncode != 0:
            raise SystemExit(f"{size} {job.counted}: {finished.stderr}")
        written = Path(name) / CONTOURS
        return seconds, written.stat().st_size if written.exists() else size


def main() -> None:
    parser = argparse.ArgumentParser(description="How Drape's time grows on the way to its limits.")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(JOBS)}; all by default")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies every size")
    options = parser.parse_args()
    if unknown := set(options.jobs) - set(JOBS):
        parser.error(f"there is no job {', '.join(sorted(unknown))}")

    print("| Job | Seconds | Order |\n|---|---|---|")
    for name in options.jobs or JOBS:
        job = JOBS[name]
        earlier: tuple[float, float] | None = None
        for share in SHARES:
            size = max(1, round(job.largest * share * options.scale))
            seconds, work = run(job, size)
            order = ""
            if earlier is not None and work > earlier[1]:
                order = f"{math.log(seconds / earlier[0]) / math.log(work / earlier[1]):.2f}"
            print(f"| {size:,} {job.counted} | {seconds:.2f} | {order} |", flush=True)
            earlier = seconds, work


if __name__ == "__main__":
    main()
