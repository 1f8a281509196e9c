"""Compares tiba's eigenpairs with dense collocation. Usage: chebyshev_eigenvalues.py PROGRAM

The baseline builds the Chebyshev collocation matrix, and gets its eigenvalues and vectors from
LAPACK through scipy.linalg.eig. It is timed at the least size at which it agrees with tiba to 1e-8.
Finding that size is free, and it makes no estimate of its error.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.linalg

TARGET = 1e-8
LARGEST_DEGREE = 600
SECONDS_EACH = 0.5
Array = Any
Coefficient = Callable[[Array], Any]


@dataclass(frozen=True)
class Problem:
    """-y'' - drift y' + potential y = E weight y. A system's potential is a list of rows."""

    interval: tuple[float, float]
    potential: Coefficient
    weight: Coefficient | None = None
    drift: Coefficient | None = None
    ends: str = "fixed"  # or "axis", with y' = 0 on the left, or "periodic"


PROBLEMS = {
    "String": Problem((0, np.pi), lambda x: 0 * x),
    "Mathieu": Problem((0, np.pi), lambda x: 2 * np.cos(2 * x)),
    "Paine 1": Problem((0, np.pi), np.exp),
    "Paine 2": Problem((0, np.pi), lambda x: (x + 0.1) ** -2),
    "Coffey-Evans": Problem((-np.pi / 2, np.pi / 2),
                            lambda x: 400 * np.sin(2 * x) ** 2 - 40 * np.cos(2 * x)),
    "Lohner": Problem((0, 1), lambda x: 1000 * x),
    "Klotter": Problem((8 / 7, 8), lambda x: 0.75 / x**2, lambda x: 64 * np.pi**2 / 9 / x**6),
    "Drum": Problem((0, 1), lambda x: 0 * x, drift=lambda x: 1 / x, ends="axis"),
    "Periodic Mathieu": Problem((0, 2 * np.pi), lambda x: 2 * np.cos(2 * x), ends="periodic"),
    "Two channels": Problem((0, np.pi), lambda x: [[0 * x, x], [x, 5 + 0 * x]]),
}


def differentiation(interval: tuple[float, float], degree: int) -> tuple[Array, Array]:
    """The Chebyshev points in rising order, and the matrix that takes values there to slopes."""
    steps = np.arange(degree + 1)
    points = interval[0] + (interval[1] - interval[0]) * np.sin(np.pi * steps / degree / 2) ** 2
    weights = (-1.0) ** steps
    weights[[0, -1]] /= 2
    matrix = weights / weights[:, None] / (points[:, None] - points + np.eye(degree + 1))
    return points, matrix - np.diag(matrix.sum(axis=1))


def eigenvalues(problem: Problem, degree: int, count: int) -> Array:
    points, slope = differentiation(problem.interval, degree)
    x = points[1:-1]
    rows = -slope[1:-1] @ slope
    if problem.drift:
        rows -= problem.drift(x)[:, None] * slope[1:-1]
    matrix = rows[:, 1:-1]
    if problem.ends != "fixed":
        value = np.eye(degree + 1)
        ends = np.array([slope[0], value[-1]] if problem.ends == "axis"
                        else [value[0] - value[-1], slope[0] - slope[-1]])
        matrix = matrix - rows[:, [0, -1]] @ np.linalg.solve(ends[:, [0, -1]], ends[:, 1:-1])
    potential = problem.potential(x)
    if isinstance(potential, list):
        matrix = np.kron(np.eye(len(potential)), matrix) + np.block(
            [[np.diag(entry) for entry in row] for row in potential])
    else:
        matrix = matrix + np.diag(potential)
    if problem.weight:
        matrix /= problem.weight(x)[:, None]
    values, _ = scipy.linalg.eig(matrix, overwrite_a=True, check_finite=False)
    return values[np.argsort(np.abs(values))[:count]]


def least_degree(problem: Problem, expected: Array) -> int:
    def agrees(degree: int) -> bool:
        found = eigenvalues(problem, degree, len(expected))
        allowed = TARGET * np.maximum(np.abs(expected), 1)
        return len(found) == len(expected) and bool(np.all(np.abs(found - expected) <= allowed))

    for degree in range(len(expected) // 2, LARGEST_DEGREE):
        if agrees(degree):
            return degree
    raise SystemExit("the baseline never agrees with tiba")


def best_microseconds(problem: Problem, degree: int, count: int) -> float:
    times: list[float] = []
    while sum(times) < SECONDS_EACH:
        began = time.perf_counter()
        eigenvalues(problem, degree, count)
        times.append(time.perf_counter() - began)
    return 1e6 * min(times)


def main(program: str) -> None:
    output = subprocess.run([program], check=True, capture_output=True, text=True).stdout
    cases = [line.split(",")[1:] for line in output.splitlines() if line.startswith("case,")]
    print(*(line for line in output.splitlines() if not line.startswith("case,")), sep="\n")
    print("\n| Problem | Pairs | tiba, ms | Baseline, ms | Its degree | tiba / baseline |")
    print("|---|---|---|---|---|---|")
    ratios: dict[str, list[float]] = {}
    for name, count, microseconds, *values in cases:
        degree = least_degree(PROBLEMS[name], np.array(values, dtype=float))
        ours, theirs = float(microseconds), best_microseconds(PROBLEMS[name], degree, int(count))
        for group in (f"{count} pairs", "all"):
            ratios.setdefault(group, []).append(ours / theirs)
        print(f"| {name} | {count} | {ours / 1e3:.2f} | {theirs / 1e3:.2f} | {degree} |"
              f" {ours / theirs:.2f} |")
    print()
    for group in sorted(ratios):
        print(f"Geometric mean, {group}: {statistics.geometric_mean(ratios[group]):.2f}")


if __name__ == "__main__":
    main(sys.argv[1])
