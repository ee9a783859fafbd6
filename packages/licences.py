"""Gathers the licences of what a bundle holds, from the conda packages that it was made of.

Usage: licences.py ENVIRONMENT FOLDER, which gathers only the licences of the libraries that are compiled into marklab.
"""
import json
import shutil
import sys
from pathlib import Path
from typing import Any

# These libraries are only headers, so they are compiled into marklab and leave no file of their own.
COMPILED_IN = {"cli11", "eigen", "libboost-headers", "libhwy", "nlohmann_json"}

INTRODUCTION = """\
marklab is free software under the GNU General Public License, version 3 or later, whose text is in ../COPYING.

This bundle also holds the libraries below, as conda-forge built them. Only the names of their files and symbols, and
the places where they look for each other, were changed. Each has a folder here with its licence. For a library that is
in ../../../../lib, that folder also has conda-forge's recipe, which names the source and has any patches.

"""

Package = dict[str, Any]


def packages_holding(environment: Path, files: list[Path]) -> list[Package]:
    """Returns conda's records of the packages that have these files or are compiled in. Exits if any is missing."""
    records = [json.loads(path.read_text()) for path in sorted(environment.glob("conda-meta/*.json"))]
    owners = {environment / name: record["name"] for record in records for name in record["files"]}
    for file in files:
        if file not in owners:
            sys.exit(f"{file} belongs to no package in {environment}, so its licence is unknown.")
    by_name = {record["name"]: record for record in records}
    return [by_name[name] for name in sorted({owners[file] for file in files} | COMPILED_IN)]


def copy_licence(environment: Path, package: Package, folder: Path) -> None:
    about = Path(package["link"]["source"]) / "info"
    if not about.is_dir():
        sys.exit(f"conda's cache no longer has the licence of {package['name']}. Remove {environment}, and try again.")
    # GCC's libraries install their licences, and other packages leave them in conda's cache.
    installed = [environment / name for name in package["files"] if name.startswith("share/licenses/")]
    texts = [path for path in [*(about / "licenses").rglob("*"), *installed] if path.is_file()]
    if not texts:
        sys.exit(f"The package {package['name']} has no licence text, so it cannot go into a bundle.")
    if (about / "licenses").is_dir():
        shutil.copytree(about / "licenses", folder)
    folder.mkdir(parents=True, exist_ok=True)
    for path in installed:
        shutil.copyfile(path, folder / path.name)
    if package["name"] not in COMPILED_IN:
        shutil.copytree(about / "recipe", folder / "recipe")


def collect(environment: Path, files: list[Path], folder: Path) -> None:
    """Fills `folder` with a list of the packages that hold `files` or are compiled in, and with their licences."""
    packages = packages_holding(environment, files)
    folder.mkdir()
    for package in packages:
        copy_licence(environment, package, folder / package["name"])
    rows = (f"{package['name']} {package['version']} ({package['build']}): {package['license']}\n"
            for package in packages)
    (folder / "README.txt").write_text(INTRODUCTION + "".join(rows))


if __name__ == "__main__":
    for library in packages_holding(Path(sys.argv[1]), []):
        copy_licence(Path(sys.argv[1]), library, Path(sys.argv[2]) / library["name"])
