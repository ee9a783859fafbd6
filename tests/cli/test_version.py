"""The version is set in version.txt, and everything else follows it."""
import re
import shutil
from pathlib import Path

import h5py
import pytest
from releases import recording
from support import ROOT, marklab, refusal, shell

VERSION = (ROOT / "version.txt").read_text().strip()
COPIES = ("bindings/r/DESCRIPTION", "CITATION.cff")


def version_in(path):
    return re.search(r"^[Vv]ersion: (.*)$", path.read_text(), re.MULTILINE)[1]


def numbers(version):
    return [int(part) for part in version.split(".")]


def test_the_program_and_the_copies_have_the_version():
    assert marklab("--version").stdout.split()[1] == VERSION
    assert [version_in(ROOT / name) for name in COPIES] == [VERSION] * len(COPIES), "run scripts/set-version"


@pytest.mark.parametrize("release", recording.RELEASES, ids=lambda path: path.name)
def test_the_version_is_above_that_of_each_release(release):
    with h5py.File(release / "studies/finished.h5") as file:
        released = file.attrs["marklab_version"]
    assert numbers(VERSION) > numbers(released), "raise it with scripts/set-version"


def test_one_command_sets_the_version_and_changes_nothing_else():
    for name in (*COPIES, "scripts/set-version"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, name)
    shell("scripts/set-version", "1.2", status=2)
    shell("scripts/set-version", "10.20.30")
    assert Path("version.txt").read_text() == "10.20.30\n"
    for name in COPIES:
        assert Path(name).read_text() == (ROOT / name).read_text().replace(f"ersion: {VERSION}", "ersion: 10.20.30")


def test_a_build_that_is_not_installed_has_no_prefix():
    assert "not installed" in refusal("--prefix")
