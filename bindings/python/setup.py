"""Builds the extension, with the engine's shared library beside it.

The extension uses Python's stable interface, so one build serves Python 3.10 and every later version. A packager who
has built the engine already names its libmarklab.so.0 in MARKLAB_LIBRARY, and must let the extension find it.
"""
import os
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


class BuildWithEngine(build_ext):
    def build_extension(self, extension: Extension) -> None:
        library = os.environ.get("MARKLAB_LIBRARY")
        if not library:
            folder = Path(self.get_ext_fullpath(extension.name)).parent
            folder.mkdir(parents=True, exist_ok=True)
            subprocess.run(["sh", "engine/build-library", folder], check=True)
            library = str(folder / "libmarklab.so.0")
            extension.extra_link_args = ["-Wl,--disable-new-dtags,-rpath,$ORIGIN"]
        extension.extra_objects = [library]
        super().build_extension(extension)


setup(
    # Old and new versions of setuptools have no form for this in pyproject.toml that both accept.
    license="GPL-3.0-or-later",
    ext_modules=[Extension("marklab._engine", ["engine.cpp"], depends=["python_values.hpp"], language="c++",
                           include_dirs=["engine/api"], extra_compile_args=["-std=c++17", "-fvisibility=hidden", "-g0"],
                           py_limited_api=True)],
    cmdclass={"build_ext": BuildWithEngine},
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
)
