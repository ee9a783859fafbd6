"""The conda package that `scripts/package conda` has left in dist, used in a fresh environment.

Making that package compiles marklab once more, so CTest does not run this file. The release workflow does.
"""
import os
from pathlib import Path

from support import ROOT, shell

import bare

CHANNEL = ROOT / "dist/conda"


def test_the_conda_package_runs_the_paper_in_a_fresh_environment(paper_table):
    fresh = Path("fresh").resolve()
    shell("bash", "-c", 'source scripts/lib/setup.sh && "$(find_conda)" "$@"', "bash", "create", "--yes", "--prefix",
          fresh, "--override-channels", "--channel", CHANNEL.as_uri(), "--channel", "conda-forge", "marklab",
          cwd=ROOT)
    assert not list(fresh.glob("bin/*g++"))
    inside = {"env": {"PATH": str(fresh / "bin")}}
    assert shell("marklab", "--prefix", **inside).stdout == f"{fresh}\n"
    shell("marklab", "run", fresh / "share/marklab/paper.yaml", "--out", "paper.h5", **inside)
    assert shell("marklab", "summary", "paper.h5", "--format", "csv", **inside).stdout == paper_table
    shell("python", "-c", "import marklab; assert len(marklab.read_study('paper.h5')['rate']) > 0", **inside)


def test_the_recipe_passes_the_linter_of_conda_forge():
    tools = bare.environment("smithy", "conda-smithy")
    shell("conda-smithy", "recipe-lint", CHANNEL / "recipe",
          env={**os.environ, "PATH": f"{tools}/bin:{os.environ['PATH']}"})
