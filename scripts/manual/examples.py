"""Runs the examples of one page in order, in a scratch folder. docs/contributing.md says how a page marks them."""
import difflib
import os
import re
import shutil
import subprocess
from pathlib import Path

import printed
from pages import ROOT, Block, Page

# Each program prints this line between two blocks, so that their outputs can be told apart.
DIVIDER = "=== the next block ==="
PRINT_DIVIDER = {"python": f'print("{DIVIDER}")\n', "r": f'cat("{DIVIDER}\\n")\n'}
MOST_SECONDS = 600


class Session:
    """Collects the faults of a page's examples, and the new text of each block whose output is out of date."""

    def __init__(self, page: Page, scratch: Path, program: Path) -> None:
        self.page = page
        self.faults: list[str] = []
        self.stale: list[tuple[Block, str]] = []
        self.folder = scratch / "work"
        shutil.copytree(ROOT / "configs", self.folder / "configs")
        (scratch / "marklab").symlink_to(program.resolve())
        # The system's Python comes before any other, because it has the packages that the tests install.
        path = os.pathsep.join([str(scratch), "/usr/bin", os.environ["PATH"]])
        self.environment = {**os.environ, "PATH": path, "MPLBACKEND": "Agg", "LC_ALL": "C.UTF-8"}

    def complain(self, block: Block, message: str) -> None:
        self.faults.append(f"{self.page.place(block.start)}: {message}")

    def execute(self, *words: str, errors: int = subprocess.STDOUT) -> subprocess.CompletedProcess[str]:
        return subprocess.run(words, cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=errors, text=True, timeout=MOST_SECONDS)

    def require_success(self, block: Block, *words: str) -> None:
        done = self.execute(*words)
        if done.returncode != 0:
            self.complain(block, f"the example failed with status {done.returncode}:\n{done.stdout[-2000:]}")

    def show(self, block: Block, text: str) -> None:
        if text != block.text:
            self.stale.append((block, text))

    def run_console(self, block: Block) -> None:
        first, *pieces = re.split(r"^\$ ((?:.*\\\n)*.*)\n", block.text, flags=re.MULTILINE)
        if first:
            self.complain(block, "a console block must start with a command, after $ and a space.")
        text = first
        for command, shown in zip(pieces[::2], pieces[1::2]):
            done = self.execute("bash", "-c", command)
            if done.returncode != 0 and not re.search("^marklab: ", shown, flags=re.MULTILINE):
                self.complain(block, f"`{command}` failed with status {done.returncode}:\n{done.stdout[-2000:]}")
            text += f"$ {command}\n{up_to_date(shown, done.stdout) if done.returncode in (0, 2) else shown}"
        self.show(block, text)

    def run_block(self, block: Block) -> None:
        if "not run" in block.note:
            return
        if "from" in block.note:
            if block.text not in (ROOT / block.note["from"]).read_text():
                self.complain(block, f"this block is not a part of {block.note['from']}.")
        elif "file" in block.note:
            (self.folder / block.note["file"]).write_text(block.text)
            if block.language == "yaml":
                self.require_success(block, "marklab", "run", block.note["file"], "--dry-run", "--allow-scripts")
        elif block.language == "console":
            self.run_console(block)
        elif block.language == "sh":
            self.require_success(block, "bash", "-e", "-o", "pipefail", "-c", block.text)
        elif block.language not in ("text", *PRINT_DIVIDER):
            self.complain(block, f"nothing checks this block, whose language is '{block.language}'.")

    def run_program(self, language: str, interpreter: str) -> None:
        blocks = self.page.blocks()
        sources = program_blocks(self.page, language)
        script = self.folder / "examples-of-the-page"
        script.write_text(PRINT_DIVIDER[language].join(block.text for block in sources))
        done = self.execute(interpreter, str(script), errors=subprocess.PIPE)
        outputs = done.stdout.split(DIVIDER + "\n")
        if done.returncode != 0:
            return self.complain(sources[len(outputs) - 1], f"the example failed:\n{done.stderr[-2000:]}")
        for source, output in zip(sources, outputs, strict=True):
            for after in blocks[blocks.index(source) + 1:][:1]:
                if after.language == "text" and after.follows_block:
                    self.show(after, up_to_date(after.text, output))

    def differences(self) -> list[str]:
        return [f"{self.page.place(block.start)}: the output is out of date. --update rewrites it.\n" +
                "\n".join(list(difflib.unified_diff(block.text.splitlines(), text.splitlines(), lineterm=""))[2:])
                for block, text in self.stale]

    def rewrite_page(self) -> None:
        lines = self.page.text.splitlines(keepends=True)
        for block, text in sorted(self.stale, key=lambda each: -each[0].start):
            indent = lines[block.start - 1].split("`")[0]  # A block in a list is indented.
            lines[block.start:block.start + block.text.count("\n")] = [
                (indent + line).rstrip() + "\n" for line in text.splitlines()]
        if self.stale:
            self.page.path.write_text("".join(lines))


def up_to_date(shown: str, output: str) -> str:
    was, now = printed.lines_of(shown), printed.lines_of(output)
    return shown if printed.agrees(was, now) else "".join(line + "\n" for line in printed.refreshed(was, now))


def program_blocks(page: Page, language: str) -> list[Block]:
    return [block for block in page.blocks() if block.language == language and not block.note]
