"""Compares follow_branch with AUTO-07p. Usage: compare_branches.py BRANCHES

Each must find every fold, branch point and recorded solution to 1e-8. tiba has its default options.
AUTO is credited with its fastest settings, less the time of a run that takes no step: once among
those with its usual four nodes to an interval, and once among all.
"""

import itertools
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import auto

TARGET = 1e-8
INTERVALS = (4, 6, 10, 14, 20, 30, 40, 60, 80, 120)
USUAL_NODES = 4
NODES = (USUAL_NODES, 5, 7)
LONGEST_STEPS = (0.1, 0.2, 0.5, 1, 2, 5, 20)
MOST_STEPS = 2000
RUNS = 40

FIXED = ({(0, 0): 1}, {(1, 0): 1})
FREE = ({(0, 1): 1}, {(1, 1): 1})
SLOPE = "u(2, 0)"
ROD = ("-p*cos(y)", "0", "", "-s")

# The true values are from closed forms and from independent solvers. AUTO ends the slab at the
# slope that goes with y(0.5) = 10, and is spared the last quarter of the isola.
PROBLEMS = {
    "bratu_slab": (
        auto.Problem("-p*e", ("-p*e", "0", "", "-e"), FIXED, 0, 1, "UZSTOP={2: 22.772}",
                     "e = exp(y)", shown=SLOPE),
        [3.51383071913, 0.54935272877, 10.846899019]),
    "bratu_sphere": (
        auto.Problem("-2*v/x - p*e", ("-p*e", "-2/x", "2*v/x**2", "-e"),
                     ({(0, 1): 1}, {(1, 0): 1}), 0, 2.05, "UZSTOP={2: 15}", "e = exp(y)"),
        [3.32199211834, 1.66415618976, 2.10854110211,
         0.47374489678, 4.52247886167, 10.0704076235, 13.1650803249]),
    "arrhenius": (
        auto.Problem("-p*e", ("-p*e*q*q", "0", "", "-e"), FIXED, 0, 4, "UZSTOP={1: 6}",
                     "q = 1/(1 + 0.2d0*y); e = exp(y*q)", shown=SLOPE),
        [4.64791800913, 3.50992894151, 3.7035116016, 19.292438476, 106.80865371]),
    "elastica_straight": (
        auto.Problem("-p*s", ROD, FREE, 1, 15, "UZSTOP={1: 100}", "s = sin(y)"),
        [math.pi**2, 4 * math.pi**2, 9 * math.pi**2, 0]),
    "elastica_buckled": (
        auto.Problem("-p*s", ROD, FREE, 20, 15, "UZSTOP={1: 20.000001}", "s = sin(y)", heading=-1,
                     guess=("2.2*cos(3.1416*x)", "-6.9*sin(3.1416*x)")),
        [math.pi**2, 1.74710040453, -1.74710040453]),
    "duffing": (
        auto.Problem("r", ("-(1 + 3*y*y)/p**2", "-0.1d0/p", "-0.3d0*sin(x)/p**2",
                           "-2*r/p - 0.1d0*v/p**2"),
                     ({(0, 0): 1, (1, 0): -1}, {(0, 1): 1, (1, 1): -1}), 1, 1.5, "UZSTOP={1: 2}",
                     "r = (0.3d0*cos(x) - 0.1d0*p*v - y - y**3)/p**2",
                     guess=("0.7*cos(x)", "-0.7*sin(x)"), length="8*atan(1d0)"),
        [1.7797195243, 1.32423620077, 0.966934833567, -0.937840440811, -0.245519415969]),
    "isola": (
        auto.Problem("-(3 + p*p)*e", ("-(3 + p*p)*e", "0", "", "-2*p*e"), FIXED, 0, 0.5,
                     "STOP=['LP2']", "e = exp(y)",
                     guess=("2.56*x*(1 - x)", "2.56*(1 - 2*x)"), shown=SLOPE),
        [0.716819865186, -0.716819865186, 2.7693733361, 5.4391204304]),
}


def is_accurate(found: list[float], true: list[float]) -> bool:
    return len(found) == len(true) and all(
        abs(a - b) <= TARGET * (abs(b) or 1) for a, b in zip(found, true))


def accurate_settings(problem: auto.Problem, true: list[float], folder: Path,
                      nodes: int) -> list[auto.Settings]:
    """For each length of step, the fewest intervals that will do."""
    found = []
    for step in LONGEST_STEPS:
        for settings in (auto.Settings(n, nodes, step) for n in INTERVALS):
            auto.configure(problem, settings, folder, MOST_STEPS)
            auto.seconds(folder, 1)
            if is_accurate(auto.results(problem, folder)[1], true):
                found.append(settings)
                break
    return found


def net_seconds(problem: auto.Problem, settings: auto.Settings, folder: Path, runs: int) -> float:
    times = []
    for steps in (MOST_STEPS, 1):
        auto.configure(problem, settings, folder, steps)
        times.append(auto.seconds(folder, runs))
    return times[0] - times[1]


def fastest(problem: auto.Problem, true: list[float]) -> list[tuple[float, str]]:
    """The seconds and the settings, with the usual nodes and with any."""
    memory = Path("/dev/shm")
    with tempfile.TemporaryDirectory(dir=memory if memory.is_dir() else None) as name:
        folder = Path(name)
        auto.build(problem, folder)
        timed = []
        for nodes in NODES:
            choices = accurate_settings(problem, true, folder, nodes)
            best = min(choices, key=lambda s: net_seconds(problem, s, folder, RUNS // 8),
                       default=None)
            timed.append((net_seconds(problem, best, folder, RUNS),
                          f"{best.intervals} x {best.nodes}, {best.longest_step}")
                         if best else (math.inf, "fails"))
        return [timed[0], min(timed)]


def own_run(program: str, name: str) -> tuple[float, str]:
    """tiba's seconds, which are infinite unless it is accurate, and its number of points."""
    output = subprocess.run([program, name], capture_output=True, text=True, check=True).stdout
    seconds, points, *values = output.split()
    is_right = is_accurate(list(map(float, values)), PROBLEMS[name][1])
    return float(seconds) if is_right else math.inf, points


def main() -> None:
    has_auto = auto.LIBRARY.is_dir()
    print("| Problem | Points | tiba, ms | AUTO / tiba, 4 nodes | Its NTST x NCOL, DSMAX "
          "| AUTO / tiba, any | Its settings |\n|---|---|---|---|---|---|---|")
    ratios: list[list[float]] = []
    for name, (problem, true) in PROBLEMS.items():
        peer = fastest(problem, true) if has_auto else []
        own, points = own_run(sys.argv[1], name)
        ratios.append([time / own for time, _ in peer])
        cells = itertools.chain.from_iterable((f"{t / own:.1f}", text) for t, text in peer)
        print(f"| {name} | {points} | {1e3 * own:.2f} | {' | '.join(cells)} |", flush=True)
    for column in zip(*ratios):
        finite = [ratio for ratio in column if math.isfinite(ratio)]
        print(f"Geometric mean over {len(finite)}: {math.prod(finite) ** (1 / len(finite)):.1f}")
    if not has_auto:
        print("AUTO is left out: Debian's auto-07p is not installed.")


if __name__ == "__main__":
    main()
