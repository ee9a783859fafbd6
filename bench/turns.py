"""Times long runs against each other on a machine whose speed drifts: they take turns, and the others are paused."""
import os
import signal
import subprocess
import time
from contextlib import ExitStack

from measure import Run, run_from


class Pausable:
    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                                        process_group=0)
        self.send(signal.SIGSTOP)
        self.seconds = 0.0
        self.run: Run | None = None

    def send(self, number: signal.Signals) -> None:
        if self.process.returncode is None:
            os.killpg(self.process.pid, number)

    def go_on(self, seconds: float) -> None:
        start = time.perf_counter()
        self.send(signal.SIGCONT)
        try:
            printed, told = self.process.communicate(timeout=seconds)
            self.run = run_from(self.process.returncode, printed, told, self.seconds + time.perf_counter() - start)
        except subprocess.TimeoutExpired:
            self.send(signal.SIGSTOP)
            self.seconds += time.perf_counter() - start


def in_turns(*works: tuple[list[str], float]) -> list[Run]:
    """Each work is a command and the seconds of a turn, which should let them all end at about the same time."""
    runners = []
    with ExitStack() as stack:
        for command, seconds in works:
            runners.append((Pausable(command), seconds))
            stack.callback(runners[-1][0].send, signal.SIGKILL)
        while waiting := [(runner, seconds) for runner, seconds in runners if runner.run is None]:
            for runner, seconds in waiting:
                runner.go_on(seconds)
    return [runner.run for runner, _ in runners if runner.run is not None]
