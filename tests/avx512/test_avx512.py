"""The AVX-512 kernels, on an emulated processor, since many machines that run the tests lack it."""
import os
import platform
from pathlib import Path

import pytest
from support import PROGRAM, ROOT, require_program, shell

EMULATE = ROOT / "tests/avx512/emulate"

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86-64 has AVX-512")


def test_the_kernels_pass_their_tests_with_avx512():
    require_program("bochs")
    # The unit tests run every instruction set that they find, so they would also pass if AVX-512 were not among them.
    assert "avx512" in shell(EMULATE, PROGRAM, "run", env={**os.environ, "MARKLAB_SIMD": "other"}, status=2).stderr
    assert "All tests passed" in shell(EMULATE, Path(PROGRAM).parent / "tests/unit_tests", "[kernels]").stdout
