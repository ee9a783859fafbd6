"""How scripts/paper gets its compilers and libraries, against stand-ins for apt, sudo, conda and CMake."""
import shutil
from pathlib import Path

import pytest
from support import ROOT, shell, write

REAL_TOOLS = "bash cat cksum cut date dirname env grep head mkdir rm sed touch tr uname".split()
CONDA = 'while [ "$1" != --prefix ]; do shift; done; mkdir -p "$2"'


def stand_in(name, body=""):
    Path(write(name if "/" in name else f"bin/{name}", f'#!/bin/sh\necho "{name} $*" >>calls\n{body}\n')).chmod(0o755)


def system(apt=True, glibc="2.36", user=1000, groups="users"):
    if apt:
        stand_in("apt-get")
        stand_in("dpkg-query")
    stand_in("getconf", f"echo glibc {glibc}")
    stand_in("id", f'[ "$1" = -u ] && echo {user} || echo {groups}')
    stand_in("sudo", '[ "$1" != -n ] && exec "$@"')


@pytest.fixture(autouse=True)
def checkout(in_scratch_folder):
    shutil.copytree(ROOT / "scripts", "scripts")
    shutil.copy(ROOT / "environment.yml", ".")
    Path("bin").mkdir()
    Path("build").mkdir()
    for name in REAL_TOOLS:
        Path("bin", name).symlink_to(shutil.which(name))
    stand_in("cmake", 'echo "compiler $CXX" >>calls')
    stand_in("build/marklab")


def paper(status=0, **variables):
    """Returns the calls that the stand-ins got, and what the script told the user."""
    write("calls", "")
    done = shell("scripts/paper", status=status, env={"PATH": str(Path("bin").resolve()), **variables})
    return Path("calls").read_text(), done.stderr


@pytest.mark.parametrize("user", [{"user": 0}, {"groups": "users sudo"}], ids=["root", "sudo"])
def test_apt_is_used_where_the_user_may_use_it(user):
    system(**user)
    stand_in("conda", CONDA)
    calls, _ = paper()
    assert "apt-get install" in calls and "conda" not in calls and "build/marklab run" in calls
    assert ("sudo env" in calls) == ("groups" in user)


@pytest.mark.parametrize("tool", ["conda", "mamba", "micromamba"])
@pytest.mark.parametrize("machine", [{}, {"user": 0, "apt": False}, {"user": 0, "glibc": "2.35"}],
                         ids=["no root", "no apt", "old libraries"])
def test_conda_is_used_elsewhere_and_installs_only_once(machine, tool):
    system(**machine)
    stand_in(tool, CONDA)
    calls, _ = paper()
    created, = (line.split() for line in calls.splitlines() if line.startswith(f"{tool} create"))
    assert {"hdf5", "cxx-compiler", "cmake>=3.21", "--override-channels"} <= set(created)
    assert "nodefaults" not in created
    assert f"compiler {Path.cwd()}/build-env/build/bin/c++" in calls and "apt-get" not in calls
    assert f"{tool} create" not in paper()[0]


def test_a_conda_that_only_its_variable_names_is_found():
    system()
    stand_in("./hidden", CONDA)
    assert "./hidden create" in paper(CONDA_EXE="./hidden")[0]


def test_without_apt_or_conda_the_user_is_told_what_to_do():
    system()
    calls, said = paper(status=1)
    assert "cmake --" not in calls
    assert all(words in said for words in ("apt-get install g++", "Miniforge", "PACKAGES=none"))
    assert "build/marklab run" in paper(MARKLAB_PACKAGES="none")[0]


def test_an_installation_that_failed_is_tried_again():
    system()
    stand_in("conda", CONDA + "; exit 1")
    assert "cmake --" not in paper(status=1)[0]
    stand_in("conda", CONDA)
    assert "conda create" in paper()[0]


def test_a_folder_that_the_script_did_not_make_is_never_removed():
    system()
    stand_in("conda", CONDA)
    Path("mine/build").mkdir(parents=True)
    write("mine/build/thesis.txt", "")
    assert "in the way" in paper(status=1, MARKLAB_ENVIRONMENTS="mine")[1] and Path("mine/build/thesis.txt").exists()


def test_a_build_starts_afresh_only_when_its_libraries_change():
    system(user=0)
    stand_in("conda", CONDA)
    for variables, is_kept in (({}, True), ({"MARKLAB_PACKAGES": "conda"}, False), ({}, True),
                               ({"MARKLAB_PACKAGES": "apt"}, False)):
        write("build/CMakeCache.txt", "")
        paper(**variables)
        assert Path("build/CMakeCache.txt").exists() == is_kept
