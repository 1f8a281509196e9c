"""Writes the problems as C++ for COLNEW, with analytic Jacobians. Usage: generate_colnew.py FILE"""

import sys
from pathlib import Path

import sympy

from equations import PROBLEMS, Equations


def code(expression: str | sympy.Expr) -> str:
    return str(sympy.cxxcode(sympy.sympify(expression)))


def routine(outputs: list[sympy.Expr], states: int) -> str:
    """A lambda that fills `out`, and computes shared subexpressions once."""
    shared, reduced = sympy.cse(outputs, symbols=sympy.numbered_symbols("s"))
    lines = [f"const double z{k} = z[{k}];" for k in range(states)]
    lines += [f"const double {name} = {code(value)};" for name, value in shared]
    lines += [f"out[{i}] = {code(value)};" for i, value in enumerate(reduced)]
    return "[](double x, const double* z, double e, double* out) {" + " ".join(lines) + "}"


def entry(problem: Equations) -> str:
    states = sum(problem.orders)
    highest = [sympy.sympify(text) for text in problem.highest]
    jacobian = [f.diff(f"z{k}") for k in range(states) for f in highest]
    conditions = [f"{{{side}, {index}, double({code(value)})}}"
                  for side, values in enumerate((problem.left, problem.right))
                  for index, value in values.items()]
    return (f"{{{{{', '.join(map(str, problem.orders))}}}, {problem.interval[0]}, "
            f"{problem.interval[1]}, {str(problem.linear).lower()},\n"
            f" {routine(highest, states)},\n {routine(jacobian, states)},\n"
            f" [](double e) {{ return std::vector<Condition>{{{', '.join(conditions)}}}; }}}}")


def main() -> None:
    entries = ",\n".join(entry(problem) for problem in PROBLEMS)
    Path(sys.argv[1]).write_text(
        '#include <cmath>\n#include "peers/colnew.hpp"\n'
        "const colnew::Equations& colnew::equations(int number) {\n"
        f"static const std::vector<Equations> all{{\n{entries}}};\n"
        "return all.at(number - 1);\n}\n")


if __name__ == "__main__":
    main()
