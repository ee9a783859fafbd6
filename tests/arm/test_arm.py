"""The kernels on 64-bit Arm, under qemu."""
import platform
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import ROOT, require_program, shell

COMPILER = "aarch64-linux-gnu-g++"
FLAGS = ["-std=c++20", f"-I{ROOT}", "-DFMT_HEADER_ONLY", "-DCATCH_CONFIG_FAST_COMPILE", "-ffp-contract=off", "-Wall",
         "-Wextra", "-Werror"]
KERNELS = sorted((ROOT / "core/engine/simd").glob("*.cpp"))

pytestmark = pytest.mark.skipif(platform.machine() == "aarch64", reason="the unit tests run them here")


def test_the_kernels_pass_their_tests_with_neon():
    require_program(COMPILER)
    require_program("qemu-aarch64")
    others = [ROOT / name for name in ("tests/main.cpp", "tests/core/kernels_test.cpp",
                                       "tests/core/scan_kernels_test.cpp", "tests/core/field_kernels_test.cpp",
                                       "core/base/error.cpp", "core/base/text.cpp")]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda source: shell(COMPILER, *FLAGS, "-O3" if source in KERNELS else "-O0", "-c", source),
                      KERNELS + others))
    shell(COMPILER, "-static", *Path().glob("*.o"), "-o", "kernels")
    assert "N_NEON" in shell("aarch64-linux-gnu-nm", "kernels").stdout
    assert "All tests passed" in shell("qemu-aarch64", "-cpu", "cortex-a72", "./kernels").stdout


def test_the_kernels_compile_for_a_processor_with_sve():
    require_program(COMPILER)
    shell(COMPILER, *FLAGS, "-mcpu=neoverse-v1", "-fsyntax-only", *KERNELS)
