"""Compares what a command printed with what a page shows of it.

In a page, a line of three dots stands for any number of lines, and three dots within a line stand for any text.
"""
import difflib
import re

GAP = "..."
# A slow machine prints progress where a fast one has already finished.
PROGRESS = re.compile(r".*: \d+% done.*")


def lines_of(output: str) -> list[str]:
    lines = "\n".join(line.rstrip() for line in output.splitlines() if not PROGRESS.fullmatch(line))
    return lines.strip("\n").splitlines()


def pattern_of(line: str) -> str:
    return ".*".join(map(re.escape, line.split(GAP)))


def agrees(shown: list[str], printed: list[str]) -> bool:
    pattern = "".join(r"(?:.*\n)*?" if line == GAP else pattern_of(line) + r"\n" for line in shown)
    return re.fullmatch(pattern, "".join(line + "\n" for line in printed)) is not None


def refreshed(shown: list[str], printed: list[str]) -> list[str]:
    """Returns what was printed, shortened at about the places where the page shortened it."""
    shortened = [line for line in shown if GAP in line and line != GAP]
    new = [next((short for short in shortened if re.fullmatch(pattern_of(short), line)), line) for line in printed]
    result = []
    for _, start, end, new_start, new_end in difflib.SequenceMatcher(lambda line: not line, shown, new).get_opcodes():
        was, now = shown[start:end], new[new_start:new_end]
        # Between two gaps there is no telling which new lines belong, so then all are shown.
        if was.count(GAP) == 1:
            before, after = was.index(GAP), was[::-1].index(GAP)
            if before + after <= len(now):
                now = [*now[:before], GAP, *now[len(now) - after:]]
        result += now
    return result
