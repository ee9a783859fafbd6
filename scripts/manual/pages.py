"""Reads the manual's pages: their code blocks, their links and their headings."""
import re
from dataclasses import dataclass
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
# The files and folders that are installed with the manual, and that go into its site. cmake/install.cmake has the same.
SHIPPED = ["README.md", "CITATION.cff", "COPYING", "LICENSE", "docs", "results", "configs", "environment.yml",
           "api/marklab/marklab.hpp", "tests/packages/user.cpp"]


@dataclass
class Block:
    """A fenced block of code or output."""
    language: str
    text: str
    start: int  # The index of its first line in the page, after the opening fence.
    note: dict[str, str]  # A comment such as <!-- file: study.yaml --> on the line above it.
    follows_block: bool  # No prose stands between it and the block before it.


class Page:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.text = path.read_text()
        self.tokens = MarkdownIt("commonmark").enable("table").parse(self.text)

    def place(self, line_index: int) -> str:
        return f"{self.path.relative_to(ROOT) if self.path.is_relative_to(ROOT) else self.path}:{line_index + 1}"

    def needs_slurm(self) -> bool:
        return self.text.startswith("<!-- The examples of this page need Slurm. -->")

    def blocks(self) -> list[Block]:
        blocks = []
        lines = self.text.splitlines()
        for index, token in enumerate(self.tokens):
            if token.type != "fence" or token.map is None:
                continue
            fence = token.map[0]
            note = re.fullmatch(r"<!-- ([a-z ]+): (.+) -->", lines[fence - 1].strip())
            blocks.append(Block(token.info.strip(), token.content, fence + 1, {note[1]: note[2]} if note else {},
                                follows_block=self.tokens[index - 1].type == "fence"))
        return blocks

    def links(self) -> list[tuple[int, str]]:
        """The target of each link and image, with the index of the line on which its paragraph or row starts."""
        links = []
        line = 0
        for token in self.tokens:
            line = token.map[0] if token.map else line
            for child in token.children or []:
                if child.type in ("link_open", "image"):
                    links.append((line, str(child.attrs["src" if child.type == "image" else "href"])))
        return links

    def anchors(self) -> set[str]:
        """The anchors that GitHub gives to the headings."""
        titles = [inline.content for opening, inline in zip(self.tokens, self.tokens[1:])
                  if opening.type == "heading_open"]
        return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def manual_pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("results/**/*.md"))]


def contents() -> dict[str, list[tuple[str, str]]]:
    """The manual's parts, each with the title and the path of its pages, as the README lists them."""
    manual = (ROOT / "README.md").read_text().split("\n## Manual\n")[1]
    parts = re.split(r"^\| (\w[^|]*) \| +\|$", manual, flags=re.MULTILINE)
    return {title: re.findall(r"^\| \[([^]]+)\]\(([^)]+)\)", rows, flags=re.MULTILINE)
            for title, rows in zip(parts[1::2], parts[2::2])}
