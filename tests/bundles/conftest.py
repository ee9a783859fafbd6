import platform

import pytest
from support import ROOT, marklab, require, shell, summary

import bare


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    """Returns a function that makes a kind of package, once, and returns the folder that holds it."""
    require(platform.machine() == "x86_64", "the bundles are tested on x86-64 only")
    require(shell("bash", "-c", "source scripts/lib/setup.sh && find_conda", cwd=ROOT, status=None).stdout,
            "the bundles need conda, mamba or micromamba")
    folders = {}

    def make(kind):
        if kind not in folders:
            folder = tmp_path_factory.mktemp(kind)
            shell(ROOT / "scripts/package", kind, folder)
            folders[kind] = folder
        return folders[kind]
    return make


@pytest.fixture(scope="session")
def archive(package):
    """The portable archive. The command that makes Apptainer's definition makes it too."""
    path, = package("apptainer").glob("*.tar.gz")
    return path


@pytest.fixture(scope="session")
def bare_system(archive, tmp_path_factory):
    return bare.make_system(tmp_path_factory.mktemp("bare"))


@pytest.fixture(scope="session")
def paper_table(tmp_path_factory):
    """The paper's whole study, by the build from source."""
    out = tmp_path_factory.mktemp("paper") / "paper.h5"
    marklab("run", ROOT / "configs/paper.yaml", "--out", out)
    return summary(out)
