import inspect
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parent.parent / "bench"))  # Its simulated slides serve the tests too.
pytest.register_assert_rewrite("support", "releases")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_configure(config):
    config.addinivalue_line("markers", "bad_input: expects the program to refuse something")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks the tests of bad input, which also run under the sanitizers.

    A test that limits or measures memory, or preloads a library, is left out, since AddressSanitizer interferes.
    """
    for item in items:
        source = inspect.getsource(item.function)
        expects_refusal = "refusal(" in source or "status=2" in source
        if expects_refusal and not any(word in source for word in ("RLIMIT_AS", "ru_maxrss", "with_faults")):
            item.add_marker(pytest.mark.bad_input)
