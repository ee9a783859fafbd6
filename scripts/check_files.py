"""Checks that each C++ file compiles by itself, and includes only folders that lie below its own. It also checks
that the calls which only Linux has stay in one file.

The build compiles a folder's sources as one unit, which hides a missing include until some other file changes.

Usage: check_files.py BUILD, for a configured build folder whose flags are used.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

# A folder may include only itself and those before it.
LAYERS = ["core", "simulate", "inference", "io", "present", "studies", "operations", "api", "cli", "bench", "tests"]
# The tests of the packages compile these against an installed marklab, one file at a time.
BUILT_ELSEWHERE = ("tests/packages/", "tests/releases/")
# Most of a check's time goes into the libraries that these headers bring in, so each is precompiled. A file is checked
# with the first of them that it includes anyway, directly or not, which therefore hides no missing include.
PRECOMPILED = ["tests/support.hpp", "operations/operation.hpp", "present/pattern_result.hpp", "inference/result.hpp",
               "io/tables/table.hpp", "core/pattern.hpp", "core/space/space.hpp", "core/base/error.hpp",
               "core/geometry/point.hpp"]
LINUX_SIDE = "core/system/linux.cpp"
LINUX_CALLS = re.compile(r'"/proc/|"/sys/|\b(?:pipe2|malloc_trim|mallopt|madvise|\w*xattr|prctl|st_mtim)\b')


def source_files() -> list[str]:
    listed = subprocess.run(["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *LAYERS],
                            check=True, capture_output=True, text=True).stdout.splitlines()
    return [name for name in listed if name.endswith((".cpp", ".hpp")) and not name.startswith(BUILT_ELSEWHERE)]


def included_by(name: str) -> list[str]:
    return re.findall(r'^#include ["<](.*)[">]', Path(name).read_text(), re.MULTILINE)


@cache
def all_included_by(name: str) -> frozenset[str]:
    """The project's headers that a file includes, directly or not."""
    direct = [other for other in included_by(name) if other.endswith(".hpp") and Path(other).is_file()]
    return frozenset(direct).union(*map(all_included_by, direct))


def start_for(name: str) -> str | None:
    return next((header for header in PRECOMPILED if header in all_included_by(name)), None)


def includes_from_above(name: str) -> list[str]:
    above = LAYERS[LAYERS.index(name.split("/")[0]) + 1:]
    return [f"{name} includes {other}, whose folder lies above its own"
            for other in included_by(name) if other.split("/")[0] in above]


def linux_calls_outside_the_seam(name: str) -> list[str]:
    if name == LINUX_SIDE or name.startswith("tests/"):
        return []
    return [f"{name} uses {call}, which only {LINUX_SIDE} may" for call in LINUX_CALLS.findall(Path(name).read_text())]


def is_checked_with_its_source(name: str) -> bool:
    """A header that is the first include of its source file is compiled by itself there.

    That does not hold if the source starts with a precompiled header which the header itself does not include.
    """
    source = str(Path(name).with_suffix(".cpp"))
    return (name.endswith(".hpp") and Path(source).exists() and included_by(source)[:1] == [name]
            and start_for(source) in (None, name, *all_included_by(name)))


def compiler(build: Path) -> list[str]:
    """Returns the build's compiler, with every include path and definition that any of its units has."""
    commands = [shlex.split(unit["command"]) for unit in json.loads((build / "compile_commands.json").read_text())]
    flags = {word + (following if word == "-isystem" else "")
             for words in commands for word, following in zip(words, words[1:])
             if word.startswith(("-I", "-D", "-isystem"))}
    return [commands[0][0], "-std=c++20", "-fopenmp-simd", "-w", *sorted(flags)]


def precompile(header: str, command: list[str], folder: Path) -> Path | None:
    """A faulty header gives nothing, and is reported when it is checked by itself."""
    source = folder / header.replace("/", "-")
    source.write_text(f'#include "{header}"\n')
    made = source.with_suffix(".pch")
    done = subprocess.run([*command, "-fpch-instantiate-templates", "-x", "c++-header", source, "-o", made],
                          capture_output=True)
    return None if done.returncode else made


def errors_in(name: str, command: list[str], precompiled: dict[str, Path | None]) -> list[str]:
    made = precompiled.get(start_for(name) or "")
    start = ["-include-pch", str(made)] if made else []
    done = subprocess.run([*command, *start, "-fsyntax-only", "-x", "c++", name], capture_output=True, text=True)
    return [f"{name} does not compile by itself:\n{done.stderr}"] if done.returncode else []


def main() -> int:
    files = source_files()
    faults = [fault for name in files for fault in includes_from_above(name) + linux_calls_outside_the_seam(name)]
    command = compiler(Path(sys.argv[1]))
    apart = [name for name in files if not is_checked_with_its_source(name)]
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        made = dict(zip(PRECOMPILED, pool.map(lambda header: precompile(header, command, Path(folder)), PRECOMPILED)))
        faults += [fault for found in pool.map(lambda name: errors_in(name, command, made), apart) for fault in found]
    print("\n".join(faults) if faults else f"All {len(files)} files compile by themselves.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
