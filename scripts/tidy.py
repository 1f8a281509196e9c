"""Runs clang-tidy on C++ files. Usage: tidy.py BUILD_FOLDER FILE...

Nearly all of clang-tidy's time goes to the headers, so files with the same flags are joined and
checked as one. Where a batch's own text does not pass, its files are checked singly.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

# Keeps the cores evenly busy, and a failed batch quick to go through.
MOST_FILES_IN_BATCH = 24
TIDY = ["clang-tidy", "--quiet", "--extra-arg=-Wno-unknown-warning-option",
        "--extra-arg=-Wno-ignored-optimization-argument"]

# clang-tidy cannot read the compiler's precompiled header, and no file may depend on it.
PRECOMPILED_HEADER = re.compile(
    r' -Winvalid-pch| (-Xclang )?-include(-pch)? (-Xclang )?'
    r'("[^"]*cmake_pch[^"]*"|\S*cmake_pch\S*)')
INCLUDE = re.compile(r"^#include .*\n", re.M)
# Such a file means something else once its includes are moved.
PREPROCESSED = re.compile(r"^#(if|define)", re.M)
# A file without one, such as a program, gives the others nothing and gets a namespace of its own.
NAMED_NAMESPACE = re.compile(r"^namespace \w", re.M)
UNNAMED_NAMESPACE = re.compile(r"^namespace \{$.*?^\}  // namespace$", re.M | re.S)
DECLARED_NAME = re.compile(
    r"^(?![/ }#]|template|TEST_CASE|using namespace)"
    r"[^(={;\n]*?(\w+)(?: final)?(?: ?[(={;]| :)", re.M)


@dataclass
class Source:
    path: Path
    flags: list[str]
    text: str
    words: set[str]
    private_names: set[str]

    def may_join(self, other: "Source") -> bool:
        return (self.flags == other.flags and self.private_names.isdisjoint(other.words)
                and other.private_names.isdisjoint(self.words)
                and not PREPROCESSED.search(self.text) and not PREPROCESSED.search(other.text))


def read_source(path: Path, command: str) -> Source:
    arguments = shlex.split(PRECOMPILED_HEADER.sub("", command))
    flags = arguments[1:arguments.index("-o")]
    text = path.read_text()
    code = re.sub(r'//(?! namespace).*|"(?:\\.|[^"\\\n])*"', "", text)
    words = set(re.findall(r"\w+", code))
    if not NAMED_NAMESPACE.search(text):
        return Source(path, flags, text, words, set())
    private = set(DECLARED_NAME.findall("\n".join(UNNAMED_NAMESPACE.findall(code))))
    return Source(path, flags, text, words, (private | (words & {"main"})) - {"namespace"})


def make_batches(sources: list[Source]) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        for batch in batches:
            if len(batch) < MOST_FILES_IN_BATCH and all(map(source.may_join, batch)):
                batch.append(source)
                break
        else:
            batches.append([source])
    return sorted(batches, key=len, reverse=True)


def joined_text(batch: list[Source]) -> str:
    """The includes come first. One that a file repeats stays repeated, since that is a finding."""
    includes: list[str] = []
    for source in batch:
        includes += [line for line in INCLUDE.findall(source.text) if line not in includes]
    bodies = [INCLUDE.sub("", source.text) for source in batch]
    return "".join(includes + [
        body if NAMED_NAMESPACE.search(body) else f"namespace file{k} {{\n{body}}}\n"
        for k, body in enumerate(bodies)])


def findings(path: Path, flags: list[str]) -> str:
    run = subprocess.run([*TIDY, str(path), "--", *flags], capture_output=True, text=True)
    return "" if run.returncode == 0 else f"{path} does not pass:\n{run.stdout}{run.stderr}"


def check(batch: list[Source], joined: Path) -> str:
    if len(batch) > 1:
        joined.write_text(joined_text(batch))
        folders = sorted({f"-iquote{source.path.parent}" for source in batch})
        # In a namespace, main is a function like any other and would have to return.
        report = findings(joined, batch[0].flags + folders + ["-Wno-return-type"])
        # A finding in a header is no effect of joining, and would recur in every file.
        if f"{joined}:" not in report and "clang-diagnostic-error" not in report:
            return report
        print(f"Checking the files of {joined} singly", file=sys.stderr)
    return "".join(findings(source.path, source.flags) for source in batch)


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    commands = {Path(entry["file"]).resolve(): entry["command"]
                for entry in json.loads((build / "compile_commands.json").read_text())}
    paths = [Path(name).resolve() for name in sys.argv[2:]]
    if missing := [str(path) for path in paths if path not in commands]:
        sys.exit(f"No target compiles {', '.join(missing)}; run scripts/test first")
    batches = make_batches([read_source(path, commands[path]) for path in paths])
    folder = build / "tidy"
    folder.mkdir(exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        report = "".join(pool.map(check, batches,
                                  [folder / f"batch{k}.cpp" for k in range(len(batches))]))
    print(report, end="")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
