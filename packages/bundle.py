"""Turns an installed marklab into a bundle, which runs from any folder and needs nothing but glibc.

Usage: bundle.py ENVIRONMENT TREE [EXTENSION]

TREE is the installation, and ENVIRONMENT the conda environment in which it was built. The libraries that it needs are
copied into TREE/lib, with their licences. Python's EXTENSION is made to use them too.

A process may hold another copy of any of these libraries: h5py has its own HDF5, and the system's GDAL has its own
GEOS. The loader would mix two copies that have the same file name or the same symbols, so the bundle renames both.
"""
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from elftools.elf.elffile import ELFFile
from elftools.elf.hash import ELFHashTable

import licences

GLIBC = re.compile(r"(ld-linux.*|lib(c|dl|m|pthread|resolv|rt|util))\.so\.\d+")
NEWEST_GLIBC = (2, 28)

# A process must have only one unwinder, so this library keeps its name, and a copy that is loaded already takes its
# place. That copy may be as old as the one that goes with the oldest glibc.
UNWINDER = "libgcc_s.so.1"
NEWEST_UNWINDER = (7, 0)

# Strings and exceptions pass between the engine and its callers, such as the R package. So this library's symbols keep
# their names, and where the caller has loaded its own copy, both sides use that one. In the wheel the caller is a part
# of the bundle, so there the symbols get versions of their own, which no other copy can provide or take over.
CXX_LIBRARY = "libstdc++.so.6"
CXX_VERSIONS = ("GLIBCXX_", "CXXABI_")


def run(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, stdout=subprocess.PIPE, text=True).stdout


def needed_libraries(binaries: list[Path]) -> dict[str, Path]:
    """Returns the file of each library that the binaries need, directly or not, by the name that they ask for."""
    listing = run("ldd", *binaries)
    if "not found" in listing:
        sys.exit(f"A library is missing:\n{listing}")
    return {Path(name).name: Path(path).resolve()
            for name, path in re.findall(r"^\t(\S+) => (.+) \(0x", listing, re.MULTILINE)}


def defined_symbols(files: list[Path]) -> set[str]:
    rows = (line.split() for line in run("nm", "--dynamic", "--defined-only", *files).splitlines())
    # The symbols of type A are the names of versions.
    return {row[2].split("@")[0] for row in rows if len(row) == 3 and row[1] != "A"}


def private_name(name: str, file: Path) -> str:
    """Returns a name such as libz-marklab-0a1b2c3d.so.1, which no other build of the library has."""
    digest = hashlib.sha256(file.read_bytes()).hexdigest()[:8]
    return name if name == UNWINDER else name.replace(".so", f"-marklab-{digest}.so", 1)


def make_unique_symbols_ordinary(file: Path) -> None:
    """Stops the loader from sharing a library's static data with another copy whose code it does not share.

    GCC marks such data as unique in the whole process. Two versions of the C++ library would then number the parts of
    their locales with the same counters, and crash.
    """
    info_offset, unique_binding, global_binding = 4, 10, 1  # These are from the definition of Elf64_Sym.
    contents = bytearray(file.read_bytes())
    with file.open("rb") as stream:
        table = ELFFile(stream).get_section_by_name(".dynsym").header
    for place in range(table.sh_offset + info_offset, table.sh_offset + table.sh_size, table.sh_entsize):
        if contents[place] >> 4 == unique_binding:
            contents[place] = global_binding << 4 | contents[place] & 0xF
    file.write_bytes(contents)


def make_cxx_versions_private(file: Path) -> None:
    """Changes the first letter of each version of the C++ library that a binary defines or needs."""
    contents = bytearray(file.read_bytes())
    with file.open("rb") as stream:
        elf = ELFFile(stream)
        names_start = elf.get_section_by_name(".dynstr").header.sh_offset

        def rename(name: str, name_offset: int, hash_place: int) -> None:
            if name.startswith(CXX_VERSIONS):
                contents[names_start + name_offset] = ord("M")
                contents[hash_place:hash_place + 4] = ELFHashTable.elf_hash("M" + name[1:]).to_bytes(4, "little")

        for section in elf.iter_sections("SHT_GNU_verdef"):
            place = section.header.sh_offset
            for definition, (own, *_) in section.iter_versions():
                rename(own.name, own["vda_name"], place + 8)  # The hash is 8 bytes into an Elf64_Verdef.
                place += definition["vd_next"]
        for section in elf.iter_sections("SHT_GNU_verneed"):
            place = section.header.sh_offset
            for library, versions in section.iter_versions():
                version_place = place + library["vn_aux"]
                for version in versions:
                    rename(version.name, version["vna_name"], version_place)  # An Elf64_Vernaux starts with the hash.
                    version_place += version["vna_next"]
                place += library["vn_next"]
    file.write_bytes(contents)


def relink(file: Path, folder: Path, new_names: dict[str, str], symbol_map: Path) -> None:
    """Makes a binary look for the libraries in `folder`, relative to itself, and under their new names and symbols."""
    # Each change has a call of its own, because patchelf does not combine all of them reliably.
    run("strip", "--strip-unneeded", file)
    make_unique_symbols_ordinary(file)
    run("patchelf", "--rename-dynamic-symbols", symbol_map, file)
    run("patchelf", *(word for old, new in new_names.items() for word in ("--replace-needed", old, new)), file)
    run("patchelf", "--remove-rpath", file)
    # Unlike the newer RUNPATH, an RPATH comes before LD_LIBRARY_PATH, which a cluster's modules set.
    run("patchelf", "--force-rpath", "--set-rpath", f"$ORIGIN/{os.path.relpath(folder, file.parent)}", file)
    if file.name in new_names.values():
        run("patchelf", "--set-soname", file.name, file)


def require_old_system(file: Path) -> None:
    """Exits if a binary needs a newer glibc or unwinder than the oldest system that the bundle is for."""
    needs = run("objdump", "--private-headers", file).partition("Version References:")[2]
    for library, newest in (("GLIBC", NEWEST_GLIBC), ("GCC", NEWEST_UNWINDER)):
        for major, minor in re.findall(rf" {library}_(\d+)\.(\d+)", needs):
            if (int(major), int(minor)) > newest:
                sys.exit(f"{file.name} needs {library}_{major}.{minor}, which is too new for the bundle.")


def bundle(environment: Path, tree: Path, extensions: list[Path]) -> None:
    folder = tree / "lib"
    own = [tree / "bin/marklab", folder / "libmarklab.so.0", *extensions]
    needed = needed_libraries(own[:2])
    carried = {name: file for name, file in needed.items() if not GLIBC.fullmatch(name)}
    licences.collect(environment, list(carried.values()), tree / "share/doc/marklab/licenses")

    new_names = {name: private_name(name, file) for name, file in carried.items()}
    copies = [Path(shutil.copyfile(file, folder / new_names[name])) for name, file in carried.items()]
    shared = [file for name, file in needed.items() if name not in carried or name in (UNWINDER, CXX_LIBRARY)]
    private_symbols = defined_symbols(list(carried.values())) - defined_symbols(shared)
    with tempfile.NamedTemporaryFile("w") as symbol_map:
        symbol_map.writelines(f"{symbol} marklab_{symbol}\n" for symbol in sorted(private_symbols))
        symbol_map.flush()
        for file in own + copies:
            relink(file, folder, new_names, Path(symbol_map.name))
            require_old_system(file)
            if extensions:
                make_cxx_versions_private(file)


if __name__ == "__main__":
    bundle(Path(sys.argv[1]).resolve(), Path(sys.argv[2]), [Path(word) for word in sys.argv[3:]])
