"""The manual is true: its examples print what it shows, its links lead somewhere, and its site builds.

tests/packages runs the examples in R and Python, because it has installed those packages.
"""
import json
import re
from pathlib import Path

import pytest
from support import ROOT, shell, write


def check(*words, status=0):
    return shell(ROOT / "scripts/check-manual", *words, status=status).stdout


def test_the_examples_print_what_the_pages_show_and_the_links_lead_somewhere():
    assert check() == ""


def test_the_generated_files_are_up_to_date():
    shell(ROOT / "scripts/generate/run", "--check")


def test_the_readme_lists_every_page():
    listed = re.findall(r"^\| \[[^]]+\]\(docs/([^)]+)\)", (ROOT / "README.md").read_text(), flags=re.MULTILINE)
    assert sorted(listed) == sorted(path.name for path in ROOT.glob("docs/*.md"))


def test_the_site_has_every_anchor_that_it_links_to_and_can_be_searched():
    shell(ROOT / "scripts/site", ".")
    links = [(page, path, anchor) for page in Path("site").rglob("*.html") if page.name != "404.html"
             for path, anchor in re.findall(r'href="([^":#]*)#([^"]+)"', page.read_text())]
    assert len(links) > 500
    assert [(page, path, anchor) for page, path, anchor in links
            if f'id="{anchor}"' not in (page.parent / path if path else page).read_text()] == []
    entries = json.loads(Path("site/search/search_index.json").read_text())["docs"]
    assert "docs/glossary.html#envelope" in {entry["location"] for entry in entries}


@pytest.mark.parametrize("text, fault", [
    ("```console\n$ echo 0.01\n0.02\n```", "out of date"),
    ("```console\n$ seq 3\n1\n...\n2\n```", "out of date"),
    ("```console\n$ marklab test absent.csv\n...\n```", "failed with status 2"),
    ("```sh\nfalse\ntrue\n```", "failed with status 1"),
    ("<!-- file: a.yaml -->\n```yaml\nwindo: 1\n```", "failed with status 2"),
    ("<!-- from: configs/paper.yaml -->\n```yaml\nseed: 12345\n```", "not a part of"),
    ("```yaml\nseed: 1\n```", "nothing checks"),
    ("[a](absent.md)", "leads to no file"),
    ("# A heading\n\n[a](#another-heading)", "leads to no heading")])
def test_a_fault_in_a_page_is_found(text, fault):
    assert fault in check(write("page.md", text + "\n"), status=1)


def test_a_stale_output_in_python_is_found():
    page = write("page.md", "```python\nprint(1)\n```\n\n```python\nprint(2)\n```\n\n```text\n1\n```\n")
    assert "page.md:10: the output is out of date" in check("--only", "python", page, status=1)


def test_an_update_rewrites_the_output_and_keeps_it_short():
    page = write("page.md", "```console\n$ echo took 3 s; seq 9\ntook ... s\n1\nold\n...\n9\n```\n")
    check("--update", page)
    assert Path(page).read_text() == "```console\n$ echo took 3 s; seq 9\ntook ... s\n1\n2\n...\n9\n```\n"
