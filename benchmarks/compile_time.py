"""Compile times at -O2, against a file that only includes <ceres/jet.h>."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]


def seconds_to_compile(source: Path) -> float:
    eigen = subprocess.run(["pkg-config", "--cflags", "eigen3"], check=True, capture_output=True,
                           text=True).stdout.split()
    began = time.perf_counter()
    subprocess.run([os.environ.get("CXX", "c++"), "-std=c++20", "-O2", f"-I{ROOT / 'include'}",
                    f"-I{ROOT / 'dsl'}", *eigen, "-c", str(source), "-o", os.devnull], check=True)
    return time.perf_counter() - began


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        baseline = Path(folder) / "only_jet.cpp"
        baseline.write_text("#include <ceres/jet.h>\n")
        sources = [baseline, ROOT / "examples" / "first.cpp", ROOT / "examples" / "elastica.cpp"]
        rounds = [[seconds_to_compile(source) for source in sources] for _ in range(3)]
    best = [min(times) for times in zip(*rounds)]
    print("| File | Seconds | Ratio |\n|---|---|---|")
    for source, seconds in zip(sources, best):
        print(f"| {source.name} | {seconds:.2f} | {seconds / best[0]:.2f} |")


if __name__ == "__main__":
    main()
