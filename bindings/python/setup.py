"""Builds the engine's shared library, and the extension beside it."""
import subprocess
from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension, build_ext
from setuptools import setup


class BuildWithEngine(build_ext):
    def build_extension(self, extension: Pybind11Extension) -> None:
        folder = Path(self.get_ext_fullpath(extension.name)).parent
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["sh", "engine/build-library", folder], check=True)
        extension.extra_objects = [str(folder / "libmarklab.so.0")]
        super().build_extension(extension)


setup(
    ext_modules=[Pybind11Extension("marklab._engine", ["engine.cpp"], include_dirs=["engine/api"], cxx_std=17,
                                   extra_link_args=["-Wl,--disable-new-dtags,-rpath,$ORIGIN"])],
    cmdclass={"build_ext": BuildWithEngine},
)
