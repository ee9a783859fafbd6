"""Writes the manual's reference of options, and the signatures and help of the R and Python functions."""
import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import options_page
import python_functions
import r_functions

ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/generate/run", description=__doc__,
                                     epilog="The variable MARKLAB names the program. The default is build/marklab.")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    only_checks = parser.parse_args().check
    program = os.environ.get("MARKLAB", str(ROOT / "build/marklab"))
    described = json.loads(subprocess.run([program, "manual", "json"], stdout=subprocess.PIPE, check=True).stdout)
    files = {"docs/options.md": options_page.page(**described),
             **python_functions.files(described["commands"]), **r_functions.files(described["commands"])}
    stale = [name for name, text in files.items() if not (ROOT / name).exists() or (ROOT / name).read_text() != text]
    for name in stale:
        if only_checks:
            print(f"{name} is out of date. scripts/generate/run writes it again.")
        else:
            (ROOT / name).write_text(files[name])
    return 1 if only_checks and stale else 0


if __name__ == "__main__":
    sys.exit(main())
