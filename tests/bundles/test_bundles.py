"""The portable archive, the wheel and the Apptainer image, each made and installed as the manual says."""
import json
import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from releases import compare, recording
from support import (QUICK, ROOT, STUDY, marklab, private_slurm, require_program, run_tests, shell, summary, write,
                     write_longleaf_cases)

import bare

VERSION = (ROOT / "version.txt").read_text().strip()
RUN_THE_PAPER = """marklab run "$(marklab --prefix)/share/marklab/paper.yaml" --out paper.h5 >/dev/null &&
                   marklab summary paper.h5 --format csv"""
STEMS = (ROOT / "configs/stems.csv", "--mark", "dbh", "--window", "0,100,0,80", "--seed", 1, *QUICK)
PYTHONS = {"oldest": ("python=3.10", "numpy=1.21", "pandas=1.3"), "middle": ("python=3.12", "numpy=2.0", "pandas=2"),
           "newest": ("python>=3.14", "numpy>=2.3", "pandas>=3")}


@pytest.fixture(scope="module")
def prefix(archive, tmp_path_factory):
    """The portable archive, unpacked in a folder with an awkward name."""
    folder = tmp_path_factory.mktemp("unpacked") / "it's my $HOME #1"
    folder.mkdir()
    shell("tar", "-xzf", archive, "-C", folder, "--strip-components=1")
    return folder


@pytest.fixture(scope="module")
def wheel(package):
    path, = package("wheel").iterdir()
    assert path.name == f"marklab-{VERSION}-cp310-abi3-manylinux_2_28_x86_64.whl"
    return path


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return write_longleaf_cases(tmp_path_factory.mktemp("cases"))


@pytest.fixture(scope="module")
def r_archive(package):
    path, = package("r").iterdir()
    return path


def python_environment(age):
    return bare.environment(f"python-{age}", *PYTHONS[age], "h5py", "scipy", "pytest", "pip")


def test_the_archive_runs_the_paper_with_nothing_but_glibc(archive, bare_system, paper_table):
    assert archive.name == f"marklab-{VERSION}-linux-x86_64.tar.gz"
    install = f'tar -xzf {archive} && mkdir bin && ln -s "$PWD"/marklab-*/bin/marklab bin && PATH=$PWD/bin:$PATH'
    done = bare.run(bare_system, "sh", "-c", f"{install} && {RUN_THE_PAPER}", visible=[archive])
    assert done.stdout == paper_table and "Warning" not in done.stderr


def test_the_wheel_runs_the_paper_with_nothing_but_glibc_and_python(wheel, bare_system, paper_table):
    python = python_environment("newest")
    install = (f"{python}/bin/python -m venv --system-site-packages env && . env/bin/activate && "
               f"pip install --quiet --no-index {wheel}")
    use = "python -c \"import marklab; assert len(marklab.read_study('paper.h5')['rate']) > 0\""
    done = bare.run(bare_system, "sh", "-c", f"{install} && {RUN_THE_PAPER} && {use}", visible=[wheel, python])
    assert done.stdout == paper_table


@pytest.mark.parametrize("age", [*PYTHONS, "system"])
def test_the_wheel_works_in_one_process_with_h5py_numpy_and_pandas(age, wheel, cases):
    python = sys.executable if age == "system" else python_environment(age) / "bin/python"
    shell(python, "-m", "venv", "--system-site-packages", "env")
    shell("env/bin/pip", "install", "--no-index", wheel)
    run_tests("env/bin/python", ROOT / "tests/packages/use_python.py", CASES=cases)
    # Some libraries put their symbols where every later library finds them first. The jobs need no program on the PATH.
    script = f"""
import os, sys
sys.setdlopenflags(os.RTLD_GLOBAL | os.RTLD_NOW)
import h5py, pandas, marklab
rates = marklab.run_study("study.yaml", "out.h5")
assert h5py.File("out.h5").attrs["marklab_version"] == marklab.__version__ == "{VERSION}"
assert "marklab.engine/bin/marklab" in marklab.submit_study("study.yaml", "new.h5", 2, dry_run=True)
"""
    write("study.yaml", STUDY)
    shell("env/bin/python", "-c", script, env={"PATH": "/nowhere"})


def test_a_build_with_conda_borrows_no_tool_from_the_system(archive):
    cache = (ROOT / os.environ.get("MARKLAB_BUILD", "build-conda") / "CMakeCache.txt").read_text()
    for name in ("AR", "CXX_COMPILER", "LINKER", "MAKE_PROGRAM", "RANLIB", "STRIP"):
        tool, = re.findall(rf"^CMAKE_{name}:\w+=(.*)", cache, re.MULTILINE)
        assert Path(tool).is_relative_to(bare.ENVIRONMENTS), name


def test_each_library_of_a_bundle_has_its_licence(prefix):
    folder = prefix / "share/doc/marklab"
    assert "GNU GENERAL PUBLIC LICENSE" in (folder / "COPYING").read_text()
    listed = {line.split()[0] for line in (folder / "licenses/README.txt").read_text().split("\n\n")[-1].splitlines()}
    assert {"eigen", "fftw", "geos", "hdf5", "libgcc", "libhwy", "libstdcxx", "tbb", "yaml-cpp"} <= listed
    for name in listed:
        assert any(path.stat().st_size > 100 for path in (folder / "licenses" / name).rglob("*")
                   if path.is_file() and "recipe" not in path.parts), name


def test_the_archive_ignores_the_libraries_that_a_module_puts_on_the_path(prefix):
    for library in (prefix / "lib").glob("*-marklab-*"):
        write(library.name, "")
    done = shell(prefix / "bin/marklab", "test", *STEMS, env={**os.environ, "LD_LIBRARY_PATH": os.getcwd()})
    assert done.stdout == marklab("test", *STEMS).stdout


def test_the_archive_reads_gis_files_with_the_gdal_of_the_system(prefix):
    require_program("ogr2ogr")
    run_tests(sys.executable, ROOT / "tests/gis", MARKLAB=prefix / "bin/marklab")


def test_the_archive_reads_gis_files_with_the_gdal_of_conda_where_the_system_has_none(prefix, bare_system):
    conda = bare.environment("gdal", "libgdal-core")
    shell("ogr2ogr", "stems.gpkg", STEMS[0], "-oo", "AUTODETECT_TYPE=YES", "-oo", "X_POSSIBLE_NAMES=x", "-oo",
          "Y_POSSIBLE_NAMES=y")
    words = ("test", "stems.gpkg", *STEMS[1:])
    alone = bare.run(bare_system, prefix / "bin/marklab", *words, visible=[prefix, conda], status=2)
    assert "needs the GDAL library" in alone.stderr
    done = bare.run(bare_system, "env", f"CONDA_PREFIX={conda}", f"PROJ_DATA={conda}/share/proj",
                    prefix / "bin/marklab", *words, visible=[prefix, conda])
    assert done.stdout == marklab(*words).stdout


@pytest.mark.parametrize("name, value", [("HDF5_DRIVER", "mpio"), ("HDF5_VOL_CONNECTOR", "async")])
def test_a_variable_that_stops_hdf5_is_named(name, value, prefix):
    done = shell(prefix / "bin/marklab", "run", write("study.yaml", STUDY), "--out", "out.h5", status=1,
                 env={**os.environ, name: value})
    assert name in done.stderr.splitlines()[-1] and os.listdir() == ["study.yaml"]


def test_the_installed_manual_has_every_file_that_it_links_to(prefix):
    manual = prefix / "share/doc/marklab"
    links = [(page, link) for page in [manual / "README.md", *manual.glob("docs/*.md")]
             for link in re.findall(r"\]\(([^):#]+)[)#]", page.read_text())]
    assert links and not [link for page, link in links if not (page.parent / link).exists()]


def test_the_archive_gives_what_the_releases_gave(prefix):
    run_tests(sys.executable, ROOT / "tests/cli/test_releases.py", MARKLAB=prefix / "bin/marklab")


def test_the_archive_serves_a_cpp_program(archive):
    shell("tar", "-xzf", archive, "--strip-components=1")
    for release in recording.RELEASES:
        program = recording.build_cpp(release, Path.cwd(), f"build-{release.name}")
        printed = recording.run_program(release, [program], Path(release.name))
        compare.same_lines((release / "program.cpp.txt").read_text(), printed)


def test_the_archive_gives_the_same_curves_with_avx512(prefix):
    require_program("bochs")
    shutil.copy(STEMS[0], ".")
    words = ("test", "stems.csv", *STEMS[1:], "--threads", 1, "--format", "json")
    # The program fails if it has no such kernels, and warns if its own check finds fault with them.
    emulated = shell(ROOT / "tests/avx512/emulate", prefix / "bin/marklab", *words,
                     env={**os.environ, "MARKLAB_SIMD": "avx512"})
    here = shell(prefix / "bin/marklab", *words, env={**os.environ, "MARKLAB_SIMD": "avx2"})
    assert emulated.stderr == here.stderr
    compare.same_json(json.loads(here.stdout), json.loads(emulated.stdout))


def test_the_r_package_uses_the_installed_engine(prefix, r_archive, cases):
    Path("library").mkdir()
    inside = {**os.environ, "R_LIBS": os.path.abspath("library")}
    done = shell("R", "CMD", "INSTALL", r_archive, env={**inside, "PATH": f"{prefix}/bin:{os.environ['PATH']}"})
    assert f"Using the installed engine in {prefix}" in done.stdout + done.stderr
    assert not list(Path("library").rglob("libmarklab*"))
    shell("Rscript", ROOT / "tests/packages/use.R", cases, env=inside)


@pytest.mark.parametrize("fault, reason", [
    ("version", "this package needs"), ("header", "other sources"), ("library", "cannot load")])
def test_the_r_package_passes_over_an_engine_that_does_not_fit(fault, reason, r_archive):
    shell("tar", "-xzf", r_archive)
    write("marklab/tools/engine/build-library", "echo built its own")
    for folder in ("bin", "lib", "include/marklab"):
        Path(folder).mkdir(parents=True)
    version = VERSION + ("1" if fault == "version" else "")
    answers = f'[ "$1" = --prefix ] && echo {Path.cwd()} || echo "marklab {version} (x)"'
    program = write("bin/marklab", f"#!/bin/sh\n{answers}")
    Path(program).chmod(0o755)
    write("lib/libmarklab.so.0", "")
    header = (ROOT / "api/marklab/marklab.hpp").read_text()
    write("include/marklab/marklab.hpp", header + ("//" if fault == "header" else ""))
    said = shell("R", "CMD", "./configure", cwd="marklab",
                 env={**os.environ, "PATH": f"{Path.cwd()}/bin:{os.environ['PATH']}"}).stdout
    assert reason in said and "built its own" in said
    # An engine that the user has named is not passed over in silence.
    assert reason in shell("R", "CMD", "./configure", cwd="marklab", status=1,
                           env={**os.environ, "MARKLAB_ENGINE": os.path.abspath(program)}).stderr


def check_jobs_on_slurm(prefix, *words):
    marklab("run", write("study.yaml", STUDY), "--out", "whole.h5")
    with private_slurm():
        shell(prefix / "bin/marklab", "submit", "study.yaml", "--out", "out.h5", "--shards", 2, "--wait", *words)
    assert summary("out.h5") == summary("whole.h5")
    return Path("out.h5.slurm/logs/shard-2.log").read_text()


def test_jobs_from_the_archive_run_on_slurm(prefix):
    assert "Shard 2 is done" in check_jobs_on_slurm(prefix)


@pytest.mark.skipif(not os.access("/dev/fuse", os.W_OK), reason="Apptainer needs FUSE to run an image")
def test_jobs_from_the_image_run_on_slurm(package, prefix, bare_system, monkeypatch):
    tools = bare.environment("apptainer", "apptainer")
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}:{tools}/bin")
    monkeypatch.setenv("APPTAINER_BIND", os.getcwd())
    # Slurm needs root, but the image is run as a user without root would run it.
    monkeypatch.setenv("APPTAINER_USERNS", "1")
    # No registry of images is asked: the bare system stands in for the base.
    shell("apptainer", "build", "--build-arg", "BOOTSTRAP=localimage", "--build-arg", f"BASE={bare_system}",
          os.path.abspath("marklab.sif"), "marklab.def", cwd=package("apptainer"))
    words = ("test", shutil.copy(STEMS[0], "."), *STEMS[1:])
    assert shell("./marklab.sif", *words).stdout == marklab(*words).stdout
    # The image's base has no list of users, and Apptainer's warning about that shows that the job ran inside it.
    log = check_jobs_on_slurm(prefix, "--program", "marklab.sif")
    assert "doesn't exist in container" in log and "Shard 2 is done" in log
