"""The `marklab` command of the wheel, which hands over to the program that the wheel holds.

It lies outside the package, because importing NumPy would take longer than many commands do.
"""
import os
import signal
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(os.path.abspath(__file__)), "marklab.engine", "bin", "marklab")
    # Python ignores this signal, and the program would inherit that and complain in `marklab ... | head`.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, [program, *sys.argv[1:]])
