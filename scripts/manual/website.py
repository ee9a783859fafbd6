"""Builds the manual as a searchable site, with MkDocs."""
import argparse
import shutil
import subprocess
from pathlib import Path

import yaml
from pages import ROOT, SHIPPED, contents

# A heading's anchor must be the one that GitHub gives it, so that the pages' links work in both places.
SETTINGS = """\
site_name: marklab
docs_dir: pages
use_directory_urls: false
strict: true
theme:
  name: material
  font: false
  palette: {primary: blue grey}
  features: [navigation.sections, search.highlight, toc.integrate]
extra_css: [manual.css]
markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.escapeall
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
"""
STYLE = """\
.md-grid { max-width: 80rem; }
.md-typeset img { background: white; }
.md-typeset td code { word-break: normal; }
.md-typeset td:first-child code { white-space: nowrap; }
.md-typeset pre > code { font-size: 0.72em; }
.md-typeset .highlight .go { color: inherit; }
"""


def copy_pages(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    for name in SHIPPED:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.h5*", "make", "__pycache__"))
        else:
            shutil.copyfile(ROOT / name, folder / name)
    (folder / "manual.css").write_text(STYLE)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/site", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build-site",
                        help="where to work; the site is written to its subfolder site (default: build-site)")
    parser.add_argument("--serve", action="store_true",
                        help="show the site at http://127.0.0.1:8000, since a browser does not search a site in files")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    copy_pages(folder / "pages")
    parts = [{part: [{title: path} for title, path in pages]} for part, pages in contents().items()]
    (folder / "mkdocs.yml").write_text(SETTINGS + yaml.safe_dump({"nav": [{"Home": "README.md"}, *parts]}))
    command = ["serve", "--no-livereload"] if arguments.serve else ["build", "--quiet"]
    raise SystemExit(subprocess.run(["/usr/bin/python3", "-m", "mkdocs", *command], cwd=folder).returncode)


if __name__ == "__main__":
    main()
