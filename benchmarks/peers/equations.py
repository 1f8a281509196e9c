"""The Cash-Mazzia problems in the explicit form that COLNEW and solve_bvp take.

The state z lists each unknown and its derivatives below the highest. Every string is valid both as
Python and as C++, with e for the problem's parameter.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Equations:
    orders: tuple[int, ...]
    interval: tuple[float, float]
    highest: tuple[str, ...]  # the highest derivative of each unknown
    left: dict[int, str]  # state index: value
    right: dict[int, str]
    linear: bool


def second(a: float, b: float, f: str, ya: str, yb: str, linear: bool = True) -> Equations:
    return Equations((2,), (a, b), (f,), {0: ya}, {0: yb}, linear)


def lagerstrom_cole(ya: str, yb: str) -> Equations:
    return second(0, 1, "(z0 - z0*z1)/e", ya, yb, False)


WAVE = "(1 + e*pi*pi)*cos(pi*x)"
PROBLEMS: list[Equations] = [
    second(0, 1, "z0/e", "1", "0"),
    second(0, 1, "z1/e", "1", "0"),
    second(-1, 1, f"(z0 - (2 + cos(pi*x))*(z1 + pi*sin(pi*x)) - {WAVE})/e", "-1", "-1"),
    second(-1, 1, "((1 + e)*z0 - z1)/e", "1 + exp(-2)", "1 + exp(-2*(1 + e)/e)"),
    second(-1, 1, f"(x*z1 + z0 - {WAVE} + pi*x*sin(pi*x))/e", "-1", "-1"),
    second(-1, 1, "(-x*z1 - e*pi*pi*cos(pi*x) - pi*x*sin(pi*x))/e", "-2", "0"),
    second(-1, 1, f"(z0 - x*z1 - {WAVE} - pi*x*sin(pi*x))/e", "-1", "1"),
    second(0, 1, "-z1/e", "1", "2"),
    second(-1, 1, "-(4*x*z1 + 2*z0)/(e + x*x)", "1/(1 + e)", "1/(1 + e)"),
    second(-1, 1, "-x*z1/e", "0", "2"),
    second(-1, 1, f"(z0 - {WAVE})/e", "-1", "-1"),
    second(-1, 1, f"(z0 - {WAVE})/e", "-1", "0"),
    second(-1, 1, f"(z0 - {WAVE})/e", "0", "-1 + exp(-2/sqrt(e))"),
    second(-1, 1, f"(z0 - {WAVE})/e", "exp(-2/sqrt(e))", "exp(-2/sqrt(e))"),
    second(-1, 1, "x*z0/e", "1", "1"),
    second(0, 1, "-pi*pi*z0/(4*e*e)", "0", "sin(pi/(2*e))"),
    second(-0.1, 0.1, "-3*e*z0/((e + x*x)*(e + x*x))", "-0.1/sqrt(e + 0.01)",
           "0.1/sqrt(e + 0.01)"),
    second(0, 1, "-z1/e", "1", "exp(-1/e)"),
    second(0, 1, "(pi/2*sin(pi*x/2)*exp(2*z0) - exp(z0)*z1)/e", "0", "0", False),
    second(0, 1, "(1 - z1*z1)/e", "1.745 + e*log((1 + exp(-1.49/e))/2)",
           "1.255 + e*log((1 + exp(-0.51/e))/2)", False),
    second(0, 1, "(z0 + z0*z0 - exp(-2*x/sqrt(e)))/e", "1", "exp(-1/sqrt(e))", False),
    second(0, 1, "-(z1 + z0*z0)/e", "0", "0.5", False),
    second(0, 1, "e*sinh(e*z0)", "0", "1", False),
    second(0, 1, "((1.2 - 2*e*x)*z0*z1 - z1/z0 - 2*x/(1 + x*x)*(1 - 0.2*z0*z0))/(e*(1 + x*x)*z0)",
           "0.9129", "0.375", False),
    lagerstrom_cole("-1/3", "1/3"),
    lagerstrom_cole("1", "-1/3"),
    lagerstrom_cole("1", "1/3"),
    lagerstrom_cole("1", "1.5"),
    lagerstrom_cole("0", "1.5"),
    lagerstrom_cole("-7/6", "1.5"),
    Equations((1, 1, 1, 1), (0, 1),
              ("sin(z1)", "z2", "-z3/e", "((z0 - 1)*cos(z1) - z2*(1 + e*z3*sin(z1))/cos(z1))/e"),
              {0: "0", 2: "0"}, {0: "0", 2: "0"}, False),
    Equations((4,), (0, 1), ("(z1*z2 - z0*z3)/e",), {0: "0", 1: "0"}, {0: "1", 1: "0"}, False),
    Equations((2, 4), (0, 1), ("(z0*z3 - z2*z1)/e", "-(z2*z5 + z0*z1)/e"),
              {0: "-1", 2: "0", 3: "0"}, {0: "1", 2: "0", 3: "0"}, False),
    second(0, 1, "-e*exp(z0)", "0", "0", False),
    second(-1, 1, "(x*z1 - z0)/e", "1", "2"),
]
