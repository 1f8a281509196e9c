"""Compares tiba with its peers in one run. Usage: compare.py WORK_PRECISION PLOT [SOLVER...]

Each solver is credited with its fastest cold solve whose true error is at most 1e-8.
"""

import math
import statistics
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass

TARGET = 1e-8
LEVELS = ("mild", "hard")
Case = tuple[int, str]
Times = dict[Case, float]


@dataclass(frozen=True)
class Run:
    case: Case
    tolerance: float
    error: float
    microseconds: float


def measure(program: str, peers: list[str]) -> dict[str, list[Run]]:
    runs: dict[str, list[Run]] = defaultdict(list)
    command = [program, "COLNEW" if "COLNEW" in peers else "tiba"]
    for line in subprocess.run(command, check=True, capture_output=True, text=True).stdout.split():
        solver, number, level, *figures = line.split(",")
        runs[solver].append(Run((int(number), level), *map(float, figures)))
    if "SciPy" in peers:
        try:
            import scipy_runs
            from equations import PROBLEMS
        except ImportError as error:
            print(f"SciPy is left out: {error}")
            return runs
        for case in scipy_runs.levels():
            runs["SciPy"] += [Run((case.number, case.name), *run)
                              for run in scipy_runs.runs(PROBLEMS[case.number - 1], case)]
    return runs


def fastest(runs: list[Run], target: float) -> Times:
    times: Times = {}
    for run in runs:
        if run.error <= target:
            times[run.case] = min(times.get(run.case, math.inf), run.microseconds)
    return times


def print_cases(columns: dict[str, Times]) -> None:
    print("| Microseconds | " + " | ".join(columns) + " |\n|" + "---|" * (len(columns) + 1))
    for case in [(number, level) for level in LEVELS for number in range(1, 36)]:
        cells = [f"{times[case]:.1f}" if case in times else "failed" for times in columns.values()]
        print(f"| T{case[0]} {case[1]} | " + " | ".join(cells) + " |")


def print_summary(columns: dict[str, Times]) -> None:
    print("\n| Geometric means | mild | hard | all |\n|---|---|---|---|")
    groups = [LEVELS[:1], LEVELS[1:], LEVELS]
    for name, times in columns.items():
        own = [[time for case, time in times.items() if case[1] in group] for group in groups]
        print(f"| {name}: cases solved, microseconds | " + " | ".join(
            f"{len(part)}, {statistics.geometric_mean(part):.1f}" for part in own) + " |")
    for ours in [name for name in columns if name.startswith("tiba")]:
        for peer in [name for name in columns if not name.startswith("tiba")]:
            ratios = {case: time / columns[ours][case] for case, time in columns[peer].items()
                      if case in columns[ours]}
            means = [statistics.geometric_mean(r for case, r in ratios.items() if case[1] in group)
                     for group in groups]
            print(f"| {peer} / {ours} | " + " | ".join(f"{mean:.2f}" for mean in means) + " |")


def print_losses(columns: dict[str, Times]) -> None:
    ours = columns["tiba"]
    losses = [f"T{case[0]} {case[1]} ({ours.get(case, math.inf) / time:.2f})"
              for case, time in columns.get("COLNEW", {}).items()
              if ours.get(case, math.inf) > time]
    print("\nSlower than COLNEW, by this factor: " + (", ".join(losses) or "none"))


def draw(runs: dict[str, list[Run]], path: str) -> None:
    try:
        import matplotlib
        from matplotlib.figure import Figure
    except ImportError as error:
        print(f"No plot: {error}")
        return
    matplotlib.rcParams["svg.fonttype"] = "none"
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    targets = [10.0**-digits for digits in range(3, 10)]
    for axes, level in zip(figure.subplots(1, 2, sharey=True), LEVELS):
        reached = [fastest(own, targets[-1]) for own in runs.values()]
        common = [case for case in reached[0]
                  if case[1] == level and all(case in times for times in reached)]
        for solver, own in runs.items():
            curve = [fastest(own, target) for target in targets]
            means = [statistics.geometric_mean(times[case] for case in common) for times in curve]
            axes.loglog(targets, means, "o-", label=solver)
        axes.set(title=f"The {len(common)} {level} cases that all solve", xlabel="true error",
                 ylabel="microseconds, geometric mean")
        axes.invert_xaxis()
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    runs = measure(sys.argv[1], sys.argv[3:] or ["COLNEW", "SciPy"])
    columns = {solver: fastest(own, TARGET) for solver, own in runs.items()}
    defaults = [run for run in runs["tiba"] if math.isclose(run.tolerance, 1e-8)]
    columns["tiba, default options"] = fastest(defaults, 10 * TARGET)
    print_cases(columns)
    print_summary(columns)
    print_losses(columns)
    draw(runs, sys.argv[2])


if __name__ == "__main__":
    main()
