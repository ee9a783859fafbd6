"""Builds a released commit, and records what it gives: /usr/bin/python3 tests/releases/pin.py COMMIT"""
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import recording

HERE = Path(__file__).resolve().parent
SLURM = {"sbatch": "echo 1", "squeue": "true", "scontrol": "true"}


def run(*words, **options):
    subprocess.run(words, check=True, **options)


def install(commit, work):
    source = work / "source"
    run("git", "clone", "--quiet", HERE.parent.parent, source)
    run("git", "checkout", "--quiet", commit, cwd=source)
    run("cmake", "-S", source, "-B", source / "build", "-GNinja", f"-DCMAKE_INSTALL_PREFIX={work}")
    run("cmake", "--build", source / "build", "--target", "install")
    run(sys.executable, "-m", "venv", "--system-site-packages", work / "env")
    run(work / "env/bin/pip", "install", "--no-build-isolation", "--no-index", source / "bindings/python")
    run("R", "CMD", "INSTALL", f"--library={work}", source / "bindings/r")


def record_studies(program, release, work):
    """Records inputs/study.yaml as finished, as killed, and as submitted with two of its three shards done. The
    commands in studies.txt write the release's other results files."""
    folder = shutil.copytree(release / "inputs", work / "studies")
    for line in recording.commands(release, "studies.txt"):
        run(program, *shlex.split(line), cwd=folder)
    run(program, "run", "study.yaml", "--out", "finished.h5", cwd=folder)
    journal = folder / "interrupted.h5.journal"
    with subprocess.Popen([program, "run", "study.yaml", "--out", "interrupted.h5", "--replicates", "40",
                           "--threads", "1"], cwd=folder) as process:
        while not journal.exists() or journal.stat().st_size < 20_000:
            assert process.poll() is None, "the study ended before it could be interrupted"
            time.sleep(0.001)
        process.kill()
    for name, body in SLURM.items():
        (work / "bin" / name).write_text(f"#!/bin/sh\n{body}\n")
        (work / "bin" / name).chmod(0o755)
    run(program, "submit", "study.yaml", "--out", "submitted.h5", "--shards", "3", cwd=folder,
        env={"PATH": str(work / "bin")})
    for shard in ("1", "3"):
        run(program, "job", "submitted.h5", "--shard", shard, cwd=folder)
    # The scripts and the killed run's claim name this machine. commands.txt has what the scripts run.
    shutil.copytree(folder, release / "studies", ignore=lambda place, names: [
        name for name in names if name.endswith((".sh", ".writers")) or (release / "inputs" / name).exists()
        and place == str(folder)])


def record(release, work):
    program = work / "bin/marklab"
    record_studies(program, release, work)
    recording.lay_out(release, work / "commands")
    outputs = {line: recording.run_command(program, line, work / "commands") for line in recording.commands(release)}
    (release / "commands.json").write_text(json.dumps(outputs, indent=0, ensure_ascii=False) + "\n")
    for language, words in (("cpp", [recording.build_cpp(release, work, work / "cpp-build")]),
                            ("R", ["Rscript", release / "program.R"]),
                            ("py", [work / "env/bin/python", release / "program.py"])):
        printed = recording.run_program(release, words, work / language, env={**os.environ, "R_LIBS": str(work)})
        (release / f"program.{language}.txt").write_text(printed)


if __name__ == "__main__":
    if len(sys.argv) != 2 or (HERE / sys.argv[1] / "studies").exists():
        sys.exit(f"{__doc__}\nA release is recorded once.")
    with tempfile.TemporaryDirectory() as scratch:
        install(sys.argv[1], Path(scratch))
        record(HERE / sys.argv[1], Path(scratch))
