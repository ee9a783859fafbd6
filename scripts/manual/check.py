"""Runs the manual's examples, and checks their printed output and the links."""
import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from examples import Session, program_blocks
from links import check_links
from pages import ROOT, Page, manual_pages


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/check-manual", description=__doc__,
                                     epilog="The variable MARKLAB names the program. The default is build/marklab.")
    parser.add_argument("pages", nargs="*", type=Path, default=manual_pages(), help="by default, all pages")
    parser.add_argument("--update", action="store_true", help="rewrite the output that is out of date")
    parser.add_argument("--only", choices=["python", "r"],
                        help="run the pages that have examples in this language, whose package must be installed. "
                             "Without this option, those examples are left out")
    parser.add_argument("--python", default="/usr/bin/python3", help="the Python that has the package")
    parser.add_argument("--has-private-slurm", action="store_true", help=argparse.SUPPRESS)
    return parser.parse_args()


def check_with_private_slurm(page: Page, update: bool) -> list[str]:
    """Checks the page in another process, so that its examples cannot reach a real cluster."""
    words = [str(ROOT / "tests/slurm/with-slurm"), sys.executable, "-B", __file__, "--has-private-slurm"]
    done = subprocess.run([*words, *(["--update"] if update else []), str(page.path)],
                          stdout=subprocess.PIPE, text=True)
    return [done.stdout or f"{page.place(0)}: no private Slurm could be started."] if done.returncode != 0 else []


def check(page: Page, arguments: argparse.Namespace) -> list[str]:
    if arguments.only and not program_blocks(page, arguments.only):
        return []
    if page.needs_slurm() and not arguments.has_private_slurm:
        return check_with_private_slurm(page, arguments.update)
    with tempfile.TemporaryDirectory() as scratch:
        session = Session(page, Path(scratch), Path(os.environ.get("MARKLAB", ROOT / "build/marklab")))
        for block in page.blocks():
            session.run_block(block)
        if arguments.only:
            session.run_program(arguments.only, arguments.python if arguments.only == "python" else "Rscript")
    if arguments.update:
        session.rewrite_page()
    return check_links(page) + session.faults + ([] if arguments.update else session.differences())


def main() -> int:
    arguments = parse_arguments()
    faults = [fault for path in arguments.pages for fault in check(Page(path), arguments)]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
