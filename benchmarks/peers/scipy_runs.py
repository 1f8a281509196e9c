"""Times SciPy's solve_bvp on one case."""

import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import solve_bvp

from equations import Equations

REFERENCES = Path(__file__).parents[2] / "tests" / "cases" / "cash_references.txt"
FUNCTIONS = {name: getattr(np, name) for name in "sin cos exp sqrt log sinh pi".split()}
MOST_NODES = 50_000


@dataclass(frozen=True)
class Level:
    number: int
    name: str
    eps: float
    max_abs_y: float
    reference: list[float]  # x and y in turn


def levels() -> list[Level]:
    rows = [line.split() for line in REFERENCES.read_text().splitlines() if line.startswith("T")]
    return [Level(int(row[0][1:]), row[1], float(row[2]), float(row[3]), list(map(float, row[4:])))
            for row in rows]


def cold_solver(problem: Equations, eps: float) -> Callable[[float], Any]:
    """Takes a tolerance, and solves from a straight line."""
    names = {**FUNCTIONS, "e": eps}
    slopes: list[str] = []
    for order, highest in zip(problem.orders, problem.highest):
        slopes += [f"z{len(slopes) + k}" for k in range(1, order)] + [highest]
    states = ", ".join(f"z{k}" for k in range(len(slopes)))
    slope = eval(f"lambda x, {states}: ({', '.join(slopes)},)", names)
    left = {k: eval(text, names) for k, text in problem.left.items()}
    right = {k: eval(text, names) for k, text in problem.right.items()}
    mesh = np.linspace(*problem.interval, 11)
    start = np.zeros((len(slopes), mesh.size))
    start[0] = np.linspace(left[0], right[0], mesh.size)
    if problem.orders[0] > 1:
        start[1] = (right[0] - left[0]) / (mesh[-1] - mesh[0])

    def conditions(a: Any, b: Any) -> Any:
        return np.array([a[k] - v for k, v in left.items()] + [b[k] - v for k, v in right.items()])

    return lambda tolerance: solve_bvp(lambda x, z: np.array(slope(x, *z)), conditions, mesh, start,
                                       tol=tolerance, max_nodes=MOST_NODES)


def runs(problem: Equations, level: Level) -> Iterator[tuple[float, float, float]]:
    """Tolerance, error and microseconds, until the error is small or the solver keeps failing."""
    solver = cold_solver(problem, level.eps)
    failures = 0
    for digits in range(2, 12):
        times: list[float] = []
        while sum(times) < 0.03:
            began = time.perf_counter()
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                result = solver(10.0**-digits)
            times.append(time.perf_counter() - began)
        error = float("inf")
        if result.success:
            gaps = result.sol(level.reference[::2])[0] - level.reference[1::2]
            error = float(np.max(np.abs(gaps))) / level.max_abs_y
        yield 10.0**-digits, error, 1e6 * min(times)
        failures += not result.success
        if error < 1e-10 or failures == 2:
            return
