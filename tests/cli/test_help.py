"""What --help prints, and that its examples work."""
import json
import os
import re
import shutil
from pathlib import Path

import pytest
from support import PROGRAM, ROOT, marklab, shell

COMMANDS = json.loads(marklab("manual", "json").stdout)["commands"]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command["name"])
def test_a_help_has_two_examples_before_its_options_and_lists_each_option_once(command):
    examples, options = marklab(command["name"], "--help").stdout.split("\nUsage: ")
    assert examples.count(f"marklab {command['name']} ") == 2
    listed = re.findall(r"^  (--[a-z-]+)", options, flags=re.MULTILINE)
    assert listed == [each["usage"].split()[0] for each in command["arguments"] if re.match(r"--\w", each["usage"])]
    assert len(listed) == len(set(listed))


def test_the_help_of_test_starts_with_the_common_options_and_has_no_long_block():
    text = marklab("test", "--help").stdout
    blocks = [re.findall(r"^  (--[a-z-]+)", block, flags=re.MULTILINE) for block in text.split("\n\n")]
    blocks = [block for block in blocks if block]
    assert blocks[0][:3] == ["--mark", "--window", "--null-model"]
    assert max(map(len, blocks)) <= 10


def test_the_examples_of_all_commands_run():
    shutil.copytree(ROOT / "configs", "configs")
    Path("bin").mkdir()
    Path("bin/marklab").symlink_to(PROGRAM)
    environment = {**os.environ, "PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}
    for command in COMMANDS:
        for example in command["examples"]:
            # Nothing may reach a real cluster. tests/slurm has the submissions that run.
            line = example["command"].replace("\n", " ").replace(" -- ", " --dry-run -- ")
            assert command["name"] != "submit" or "--dry-run" in line
            assert "no effect" not in shell("bash", "-e", "-o", "pipefail", "-c", line, env=environment).stderr
