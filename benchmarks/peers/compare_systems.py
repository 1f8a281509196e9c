"""Compares the solvers on systems of n reactions. Usage: compare_systems.py LARGE_SYSTEMS

Each solver is credited with its fastest cold solve in which every species has a true error of at
most 1e-8. The true values come from Chebyshev collocation.
"""

import math
import subprocess
import sys
import time
from typing import Any

import numpy as np
from scipy.integrate import solve_bvp
from scipy.interpolate import BarycentricInterpolator

TARGET = 1e-8
RATE = 30.0
SAMPLES = np.linspace(0, 1, 21)
DEGREE = 44
SOLVERS = ("tiba", "COLNEW", "SciPy")


def reactions(kind: str, n: int) -> Any:
    """The matrix that takes the squares of the species to their second derivatives."""
    index = np.arange(n)
    yields = np.eye(n, k=-1) if kind == "chain" else 1 / (n * (1 + abs(index[:, None] - index)))
    return RATE * (np.eye(n) - yields)


def feed(n: int) -> Any:
    return np.where(np.arange(n) == 0, 1.0, 0.1)


def reference(kind: str, n: int) -> Any:
    x = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2
    weights = (-1.0) ** np.arange(DEGREE + 1) * np.where((x == 0) | (x == 1), 0.5, 1)
    slope = weights / weights[:, None] / (x[:, None] - x + np.eye(DEGREE + 1))
    slope -= np.diag(slope.sum(axis=1))
    inner = np.where((x == 0) | (x == 1), 0.0, 1)
    rows = inner[:, None] * (slope @ slope)
    rows[0], rows[-1, -1] = slope[0], 1
    linear, coupling = np.kron(np.eye(n), rows), np.kron(reactions(kind, n), np.diag(inner))
    given, values = np.kron(feed(n), x == 1), np.repeat(feed(n), DEGREE + 1)
    for _ in range(10):
        residual = linear @ values - coupling @ values**2 - given
        values -= np.linalg.solve(linear - 2 * coupling * values, residual)
    return BarycentricInterpolator(x, values.reshape(n, -1), axis=1)(SAMPLES)


def is_accurate(values: Any, exact: Any) -> bool:
    return bool(np.all(abs(values - exact).max(axis=1) <= TARGET * abs(exact).max(axis=1)))


def scipy_seconds(kind: str, n: int, exact: Any) -> float:
    """With analytic Jacobians, at the loosest tolerance that is accurate enough."""
    matrix, mesh = reactions(kind, n), np.linspace(0, 1, 11)
    start = np.outer(np.concatenate([feed(n), np.zeros(n)]), np.ones_like(mesh))
    by_ends = np.zeros((2, 2 * n, 2 * n))
    by_ends[0, :n, n:] = by_ends[1, n:, :n] = np.eye(n)

    def jacobian(x: Any, z: Any) -> Any:
        whole = np.zeros((2 * n, 2 * n, x.size))
        whole[:n, n:] = np.eye(n)[:, :, None]
        whole[n:, :n] = 2 * matrix[:, :, None] * z[:n]
        return whole

    for half_digits in range(6, 20):
        times: list[float] = []
        while sum(times) < 0.3:
            began = time.perf_counter()
            result = solve_bvp(lambda x, z: np.vstack([z[n:], matrix @ z[:n] ** 2]),
                               lambda a, b: np.concatenate([a[n:], b[:n] - feed(n)]), mesh, start,
                               fun_jac=jacobian, bc_jac=lambda a, b: by_ends,
                               tol=10 ** (-half_digits / 2), max_nodes=50_000)
            times.append(time.perf_counter() - began)
            if not (result.success and is_accurate(result.sol(SAMPLES)[:n], exact)):
                break
        else:
            return min(times)
    return math.inf


def main() -> None:
    output = subprocess.run([sys.argv[1]], check=True, capture_output=True, text=True).stdout
    runs = [line.split(",") for line in output.split()]
    print("| System | n | tiba, ms | Over n = 2 | COLNEW / tiba | SciPy / tiba |")
    print("|---" * 6 + "|")
    smallest: dict[str, float] = {}
    for kind, n in dict.fromkeys((run[1], int(run[2])) for run in runs):
        exact = reference(kind, n)
        best = dict.fromkeys(SOLVERS, math.inf) | {"SciPy": scipy_seconds(kind, n, exact)}
        for solver, _, _, seconds, *values in (run for run in runs if run[1:3] == [kind, str(n)]):
            if is_accurate(np.array(values, dtype=float).reshape(n, -1), exact):
                best[solver] = min(best[solver], float(seconds))
        ours = best["tiba"]
        ratios = [ours / smallest.setdefault(kind, ours), *(best[s] / ours for s in SOLVERS[1:])]
        cells = [f"{ratio:.1f}" if math.isfinite(ratio) else "none" for ratio in ratios]
        print(f"| {kind} | {n} | {1e3 * ours:.2f} | " + " | ".join(cells) + " |", flush=True)
    print(flush=True)
    subprocess.run([sys.argv[1], "lines"], check=True)


if __name__ == "__main__":
    main()
