"""Runs AUTO-07p on a second-order equation, as Debian's package installs it."""

import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

LIBRARY = Path("/usr/lib/auto-07p/lib")
FOLD, BRANCH_POINT, USER_POINT = 5, 6, 4

SOURCE = """
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit double precision (a-h, o-z)
  dimension u(ndim), icp(*), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
  y = u(1); v = u(2); x = u(ndim); p = par(1)
  {shared}
  f(1) = {length}*v; f(2) = {length}*({side})
  if (ndim == 3) f(3) = {length}
  if (ijac == 0) return
  dfdu = 0; dfdu(1, 2) = {length}
  dfdu(2, 1) = {length}*({by_y}); dfdu(2, 2) = {length}*({by_v})
  if (ndim == 3) dfdu(2, 3) = {length}*({by_x})
  if (ijac == 1) return
  dfdp(:, 1) = 0; dfdp(2, 1) = {length}*({by_p})
end
subroutine stpnt(ndim, u, par, t)
  implicit double precision (a-h, o-z)
  dimension u(ndim), par(*)
  x = {length}*t; par(1) = {start}; u(ndim) = x; u(1) = {guess}; u(2) = {guess_slope}
end
subroutine bcnd(ndim, par, icp, nbc, u0, u1, fb, ijac, dbc)
  implicit double precision (a-h, o-z)
  dimension par(*), icp(*), u0(ndim), u1(ndim), fb(nbc), dbc(nbc, *)
  if (ijac > 0) dbc(:, 1:2*ndim + 1) = 0
  {conditions}
end
subroutine pvls(ndim, u, par)
  implicit double precision (a-h, o-z)
  dimension u(ndim, 0:*), par(*)
  par(2) = {shown}
end
subroutine icnd
end
subroutine fopt
end
"""


@dataclass(frozen=True)
class Problem:
    """y'' = side, in Fortran, where v is y' and p is the parameter."""

    side: str
    partials: tuple[str, str, str, str]  # by y, v, x and p; by x is "" if x does not appear
    conditions: tuple[dict[tuple[int, int], int], ...]  # each maps (end, derivative) to a factor
    start: float
    recorded: float
    ends: str  # AUTO's constants that end the branch
    shared: str = ""
    heading: int = 1
    guess: tuple[str, str] = ("0", "0")
    length: str = "1d0"
    shown: str = "u(1, 0)"

    @property
    def dimension(self) -> int:
        return 3 if self.partials[2] else 2


@dataclass(frozen=True)
class Settings:
    intervals: int
    nodes: int
    longest_step: float


def conditions_text(problem: Problem) -> str:
    """With x as a third unknown, it starts at 0."""
    rows = problem.conditions + (({(0, 2): 1},) if problem.dimension == 3 else ())
    lines = []
    for row, terms in enumerate(rows, 1):
        values = [f"({factor})*u{end}({k + 1})" for (end, k), factor in terms.items()]
        lines.append(f"fb({row}) = {' + '.join(values)}")
        lines += [f"if (ijac > 0) dbc({row}, {end}*ndim + {k + 1}) = {factor}"
                  for (end, k), factor in terms.items()]
    return "\n  ".join(lines)


def build(problem: Problem, folder: Path) -> None:
    by_y, by_v, by_x, by_p = (partial or "0" for partial in problem.partials)
    (folder / "problem.f90").write_text(SOURCE.format(
        shared=problem.shared, length=problem.length, side=problem.side, by_y=by_y, by_v=by_v,
        by_x=by_x, by_p=by_p, start=f"{problem.start}d0", guess=problem.guess[0],
        guess_slope=problem.guess[1], conditions=conditions_text(problem), shown=problem.shown))
    subprocess.run(["gfortran", "-O3", "-fopenmp", "-ffree-line-length-none", "problem.f90",
                    *map(str, LIBRARY.glob("*.o")), "-o", "auto"], cwd=folder, check=True)


def configure(problem: Problem, settings: Settings, folder: Path, steps: int) -> None:
    """It looks for folds and branch points, as follow_branch does, and prints the least it can."""
    first_step = problem.heading * min(0.1, settings.longest_step)
    (folder / "fort.2").write_text(
        f"NDIM={problem.dimension}, NBC={problem.dimension}, NINT=0, IPS=4, IRS=0, ICP=[1, 2]\n"
        f"NTST={settings.intervals}, NCOL={settings.nodes}, IAD=3, IADS=1, JAC=1, ILP=1, ISP=2\n"
        f"ISW=1, MXBF=0, NMX={steps}, NPR=10000, IID=0, IPLT=0, ITMX=12, ITNW=7, NWTN=7\n"
        f"DS={first_step}, DSMIN=1e-7, DSMAX={settings.longest_step}\n"
        f"EPSL=1e-7, EPSU=1e-7, EPSS=1e-7, UZR={{1: {problem.recorded}}}\n{problem.ends}\n")


def seconds(folder: Path, runs: int) -> float:
    """The least time that the whole process takes."""
    best = float("inf")
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(["./auto"], cwd=folder, stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL, check=False)
        best = min(best, time.perf_counter() - start)
    return best


def results(problem: Problem, folder: Path) -> tuple[int, list[float]]:
    """The number of points of the last run; its folds, branch points and recorded values."""
    rows = [line.split() for line in (folder / "fort.7").read_text().splitlines()]
    points = [(abs(int(row[2])), float(row[4]), float(row[-1])) for row in rows if row[0] != "0"]
    special = [p for wanted in (FOLD, BRANCH_POINT) for kind, p, _ in points if kind == wanted]
    return len(points), special + [shown for kind, p, shown in points
                                   if kind == USER_POINT and abs(p - problem.recorded) < 1e-4]
