"""Installs each package as the manual says, away from the checkout, and uses it."""
import functools
import os
import shutil
import sys
from pathlib import Path

import pytest
from releases import compare, recording
from support import ROOT, run_tests, shell, summary, write, write_longleaf_cases

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """A repository that holds the working tree."""
    folder = tmp_path_factory.mktemp("origin") / "marklab"
    shutil.copytree(ROOT, folder, symlinks=True, ignore=lambda place, names: [
        name for name in names if place == str(ROOT) and name.startswith(("build", ".git")) and name != ".gitignore"])
    for words in (["init"], ["add", "."], ["commit", "-mall"]):
        shell("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words, cwd=folder)
    return folder.as_uri()


@pytest.fixture(scope="module")
def clone(url, tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone") / "marklab"
    shell("git", "clone", url, folder)
    return folder


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return write_longleaf_cases(tmp_path_factory.mktemp("cases"))


def check_released_programs(language, command, folder="released", **options):
    for release in recording.RELEASES:
        printed = recording.run_program(release, command(release), Path(f"{folder}-{release.name}"), **options)
        compare.same_lines((release / f"program.{language}.txt").read_text(), printed)


def check_installed(prefix):
    for program, out in ((prefix / "bin/marklab", "installed.h5"), (os.environ["MARKLAB"], "built.h5")):
        shell(program, "run", prefix / "share/marklab/paper.yaml", "--replicates", "3", "--out", out)
    assert summary("installed.h5") == summary("built.h5")
    assert [path.name for path in (prefix / "include").rglob("*.*")] == ["marklab.hpp"]
    assert list((prefix / "share/man/man1").glob("marklab.1*")) and (prefix / "share/doc/marklab/docs").is_dir()
    assert (prefix / "share/bash-completion/completions/marklab").is_file()


def test_an_install_under_a_home_finds_its_libraries_and_serves_a_program(clone, tmp_path):
    elsewhere = tmp_path / "modules"
    (elsewhere / "lib/pkgconfig").mkdir(parents=True)
    for library in Path("/usr/lib").glob("*/libzip.so*"):
        shutil.copy(library, elsewhere / "lib")
    write(elsewhere / "lib/pkgconfig/libzip.pc",
          f"Name: zip\nDescription: zip\nVersion: 1\nLibs: -L{elsewhere}/lib -lzip")
    prefix, build = tmp_path / "home", clone / "build-home"
    shell("cmake", "-S", clone, "-B", build, "-GNinja", f"-DCMAKE_INSTALL_PREFIX={prefix}",
          f"-DCMAKE_PREFIX_PATH={elsewhere}")
    shell("cmake", "--build", build, "--target", "install")
    shutil.rmtree(build)
    assert f"{elsewhere}/lib/libzip" in shell("ldd", prefix / "bin/marklab").stdout
    check_installed(prefix)
    shell("cmake", "-S", HERE, "-B", "user", f"-DCMAKE_PREFIX_PATH={prefix}")
    shell("cmake", "--build", "user")
    assert shell("user/user").stdout == (
        "variogram rejected\nseed 1, r_max 0.25\nflat was not tested\n"
        "the mark 'height' has 400 values, and x has 399\n")
    check_released_programs("cpp", lambda release: [recording.build_cpp(release, prefix, f"build-{release.name}")])

    def built_with_the_released_header(release):
        library, = prefix.rglob("libmarklab.so.0")
        shell("c++", "-std=c++17", "-I", HERE / "released", release / "program.cpp", library,
              f"-Wl,-rpath,{library.parent}", "-o", f"compiled-{release.name}")
        return [os.path.abspath(f"compiled-{release.name}")]
    check_released_programs("cpp", built_with_the_released_header, folder="earlier")


def test_the_debian_package_holds_the_program_and_names_its_libraries(clone, tmp_path):
    shell(clone / "scripts/package", "deb", "dist")
    package, = Path("dist").iterdir()
    needs = shell("dpkg-deb", "--field", package, "Depends").stdout
    assert all(name in needs for name in ("libhdf5", "libtbb", "libfftw3", "libgeos", "libyaml-cpp", "libzip"))
    shell("dpkg-deb", "--extract", package, "root")
    check_installed(tmp_path / "root/usr")


@pytest.fixture(scope="module")
def r_environment(url, tmp_path_factory):
    """The environment variables under which R finds the package, which is installed from git."""
    inside = {**os.environ, "R_LIBS": str(tmp_path_factory.mktemp("library"))}
    shell("Rscript", "-e", f'remotes::install_git("{url}", subdir = "bindings/r", build = FALSE, dependencies = FALSE)',
          env=inside)
    return inside


@pytest.fixture(scope="module")
def python_from(url, clone, tmp_path_factory):
    """Returns a function that installs the Python package from "archive" or "git", once, and returns its Python."""
    @functools.cache
    def install(source):
        folder = tmp_path_factory.mktemp(source)
        wanted = f"git+{url}#subdirectory=bindings/python"
        if source == "archive":
            shell(clone / "scripts/package", "python", folder / "dist")
            wanted, = (folder / "dist").iterdir()
        shell(sys.executable, "-m", "venv", "--system-site-packages", folder / "env")
        shell(folder / "env/bin/pip", "install", "--no-build-isolation", "--no-index", wanted)
        return folder / "env/bin/python"
    return install


def test_the_r_archive_passes_the_check_of_cran_and_agrees_with_the_command_line(clone, cases):
    # The script runs the vignette with the engine of MARKLAB. The check then builds the engine that the archive holds.
    shell(clone / "scripts/package", "r", ".")
    # With an empty repository in place of CRAN, and without the two remote checks, R stays off the network.
    write("profile.R", f'options(repos = c(CRAN = "{Path.cwd().as_uri()}"))\n')
    Path("src/contrib").mkdir(parents=True)
    write("src/contrib/PACKAGES", "")
    offline = {"R_PROFILE_USER": os.path.abspath("profile.R"), "_R_CHECK_CRAN_INCOMING_REMOTE_": "false",
               "_R_CHECK_SYSTEM_CLOCK_": "false"}
    log = shell("R", "CMD", "check", "--as-cran", "--no-manual", *Path().glob("marklab_*.tar.gz"),
                env={**os.environ, **offline}).stdout
    assert "Status:" in log and "WARNING" not in log and "ERROR" not in log, log
    assert "checking examples ..." in log and "checking re-building of vignette outputs ..." in log, log
    shell("Rscript", HERE / "use.R", cases, env={**os.environ, "R_LIBS": "marklab.Rcheck"})


def test_the_r_package_installs_from_git(r_environment, cases):
    shell("Rscript", HERE / "use.R", cases, env=r_environment)
    check_released_programs("R", lambda release: ["Rscript", release / "program.R"], env=r_environment)


def test_the_manuals_examples_in_r_print_what_it_shows(r_environment):
    shell(ROOT / "scripts/check-manual", "--only", "r", env=r_environment)


@pytest.mark.parametrize("source", ["archive", "git"])
def test_the_python_package_installs_and_agrees_with_the_command_line(source, python_from, cases):
    python = python_from(source)
    for tests in sorted(HERE.glob("use_*.py")):
        run_tests(python, tests, CASES=cases)
    check_released_programs("py", lambda release: [python, release / "program.py"])


def test_the_manuals_examples_in_python_print_what_it_shows(python_from):
    shell(ROOT / "scripts/check-manual", "--only", "python", "--python", python_from("git"))
