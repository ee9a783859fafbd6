"""A system with nothing but glibc 2.28 and BusyBox, and the conda environments that the tests of the bundles use."""
import os
import shutil
from pathlib import Path

from support import ROOT, require_program, shell

ENVIRONMENTS = ROOT / os.environ.get("MARKLAB_ENVIRONMENTS", "build-env")
GLIBC_FILES = ("ld-linux-x86-64.so.2", "libc.so.6", "libdl.so.2", "libm.so.6", "libpthread.so.0", "libresolv.so.2",
               "librt.so.1", "libutil.so.1")


def environment(name, *packages):
    """Returns the folder of a conda environment with these packages, which is kept for later runs."""
    shell("bash", "-c", 'source scripts/lib/setup.sh && conda_environment "$@"', "bash", name, *packages, cwd=ROOT)
    return ENVIRONMENTS / name


def make_system(root):
    """Fills a folder with glibc 2.28, as conda-forge has it from AlmaLinux 8, and with BusyBox's commands."""
    require_program("busybox")
    for folder in ("lib64", "bin", "etc", "opt", "tmp"):
        (root / folder).mkdir(parents=True)
    glibc, = (ENVIRONMENTS / "build").glob("*/sysroot/lib64")
    assert (glibc / "libc-2.28.so").exists()
    for name in GLIBC_FILES:
        shutil.copy(glibc / name, root / "lib64")
    shutil.copy(shutil.which("busybox"), root / "bin")
    for name in set(shell("busybox", "--list").stdout.split()) - {"busybox"}:
        (root / "bin" / name).symlink_to("busybox")
    return root


def run(root, *words, visible=(), **options):
    """Runs a command in that system, without root or a network. It sees the current folder, and can read `visible`."""
    require_program("bwrap")
    here = Path.cwd()
    mounts = [word for path in visible for word in ("--ro-bind", path, path)]
    return shell("bwrap", "--unshare-all", "--uid", 1000, "--ro-bind", root / "bin", "/bin",
                 "--ro-bind", root / "lib64", "/lib64", "--proc", "/proc", "--dev", "/dev", "--tmpfs", "/tmp", *mounts,
                 "--bind", here, here, "--clearenv", "--setenv", "PATH", "/bin", *words, **options)
