"""Runs a release's commands and programs, both to record them and to check a later build."""
import re
import shlex
import shutil
import subprocess
from pathlib import Path

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.txt"))


def commands(release, name="commands.txt"):
    return [line for line in (release / name).read_text().splitlines() if line and line[0] != "#"]


def lay_out(release, folder):
    for part in ("inputs", "studies"):
        shutil.copytree(release / part, folder, dirs_exist_ok=True)


def run_command(program, line, folder):
    """Keeps only what programs may rely on: the status, output in a data format, and the names of options."""
    words = shlex.split(line)
    done = subprocess.run([program, *words], cwd=folder, capture_output=True, text=True)
    if "--help" in words:
        return {"status": done.returncode, "options": sorted(set(re.findall(r"--[a-z][a-z-]*", done.stdout)))}
    is_data = done.returncode == 0 and (words[0] == "simulate" or {"json", "csv", "asc"} & set(words))
    return {"status": done.returncode, **({"output": done.stdout} if is_data else {})}


def run_program(release, words, folder, **options):
    lay_out(release, folder)
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def build_cpp(release, prefix, folder):
    """Builds a release's C++ program against the marklab that is installed under `prefix`."""
    subprocess.run(["cmake", "-S", release.parent, "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}",
                    f"-DRELEASE={release.name}"], check=True)
    subprocess.run(["cmake", "--build", folder], check=True)
    return Path(folder).resolve() / "program"
