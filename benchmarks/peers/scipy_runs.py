"""Times SciPy's solve_bvp on one case."""

import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from scipy.integrate import solve_bvp

from equations import Equations

REFERENCES = Path(__file__).parents[2] / "tests" / "cases" / "cash_references.txt"
MOST_NODES = 50_000
Routine = Callable[[Any, Any], Any]


@dataclass(frozen=True)
class Level:
    number: int
    name: str
    eps: float
    unknowns: list[list[float]]  # the largest magnitude of each, then x and its value in turn


def levels() -> list[Level]:
    found: list[Level] = []
    for key, name, *numbers in map(str.split, REFERENCES.read_text().splitlines()):
        if key.startswith("T"):
            found.append(Level(int(key[1:]), name, float(numbers.pop(0)), []))
        if key != "#":
            found[-1].unknowns.append(list(map(float, numbers)))
    return found


def first_order_form(problem: Equations, eps: float) -> tuple[Routine, Routine]:
    """The slopes of the states, and their analytic Jacobian."""
    texts: list[str] = []
    for order, highest in zip(problem.orders, problem.highest):
        texts += [f"z{len(texts) + k}" for k in range(1, order)] + [highest]
    slopes = [sympy.sympify(text) for text in texts]
    states = sympy.symbols(f"z:{len(slopes)}")
    arguments = [*sympy.symbols("x e"), *states]
    partials = {(i, k): partial for i, slope in enumerate(slopes) for k, state in enumerate(states)
                if (partial := slope.diff(state)) != 0}
    slopes_at = sympy.lambdify(arguments, slopes, "numpy", cse=True)
    partials_at = sympy.lambdify(arguments, list(partials.values()), "numpy", cse=True)

    def jacobian(x: Any, z: Any) -> Any:
        matrix = np.zeros((len(states), len(states), x.size))
        for place, values in zip(partials, partials_at(x, eps, *z)):
            matrix[place] = values
        return matrix

    return lambda x, z: np.array(slopes_at(x, eps, *z)), jacobian


def cold_solver(problem: Equations, eps: float) -> Callable[[float], Any]:
    """Takes a tolerance, and solves from a straight line."""
    slopes, jacobian = first_order_form(problem, eps)
    left, right = ({k: float(sympy.sympify(text).subs("e", eps)) for k, text in side.items()}
                   for side in (problem.left, problem.right))
    states = sum(problem.orders)
    mesh = np.linspace(*problem.interval, 11)
    start = np.zeros((states, mesh.size))
    start[0] = np.linspace(left[0], right[0], mesh.size)
    if problem.orders[0] > 1:
        start[1] = (right[0] - left[0]) / (mesh[-1] - mesh[0])
    by_left, by_right = np.zeros((2, states, states))
    by_left[range(len(left)), list(left)] = 1
    by_right[range(len(left), states), list(right)] = 1

    def conditions(a: Any, b: Any) -> Any:
        return np.array([a[k] - v for k, v in left.items()] + [b[k] - v for k, v in right.items()])

    return lambda tolerance: solve_bvp(slopes, conditions, mesh, start, fun_jac=jacobian,
                                       bc_jac=lambda a, b: (by_left, by_right), tol=tolerance,
                                       max_nodes=MOST_NODES)


def error_of(result: Any, problem: Equations, level: Level) -> float:
    """The largest of any unknown, relative to its largest magnitude."""
    return float(np.max([np.max(np.abs(result.sol(pairs[::2])[state] - pairs[1::2])) / largest
                         for state, (largest, *pairs)
                         in zip(accumulate(problem.orders, initial=0), level.unknowns)]))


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
        error = error_of(result, problem, level) if result.success else float("inf")
        yield 10.0**-digits, error, 1e6 * min(times)
        failures += not result.success
        if error < 1e-10 or failures == 2:
            return
