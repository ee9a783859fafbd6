# shellcheck shell=bash
# What the scripts share in order to get compilers and libraries, and to configure a build with them. A script sources
# this file from the root of the checkout. It keeps to bash 3.2, which is the one that macOS has.
#
#   MARKLAB_PACKAGES      apt, conda, or none if the libraries are already there. By default the first that can be used.
#   MARKLAB_BUILD         The build folder [build].
#   MARKLAB_ENVIRONMENTS  The folder for conda's environments [build-env].

build=${MARKLAB_BUILD:-build}
environments=${MARKLAB_ENVIRONMENTS:-$PWD/build-env}
[[ $environments == /* ]] || environments=$PWD/$environments
# shellcheck disable=SC2034  # The scripts that source this file use it.
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

# The binaries are built for this version of glibc, which Rocky Linux 8 has.
readonly oldest_glibc_minor=28

# Prints the part of glibc's version after "2.", or 0 on a system without glibc.
glibc_minor() {
  local version
  version=$(getconf GNU_LIBC_VERSION 2>/dev/null) || version="glibc 2.0"
  echo "$version" | cut -d . -f 2
}

# Prints the path of micromamba, mamba or conda, or fails. In a script they are often not on the PATH, because a user's
# shell defines them as functions, but the variables then name them.
find_conda() {
  local name
  for name in "${MAMBA_EXE:-}" micromamba mamba "${CONDA_EXE:-}" conda; do
    if [[ -n $name ]] && command -v "$name"; then return; fi
  done
  return 1
}

# explain_without_conda ENVIRONMENT
# Says how to get conda. For an ordinary build, it also says that the user's own libraries would do.
explain_without_conda() {
  cat >&2 <<TEXT
No conda, mamba or micromamba was found to install the compilers and libraries.
Install Miniforge (https://conda-forge.org/download/), which needs no root. Then open a new shell, and run this command
again. On a cluster, "module avail" may list a conda, which "module load" then provides.
TEXT
  if [[ -z ${MARKLAB_PACKAGES:-} && ${1:-} == build ]]; then
    echo "Or provide the libraries that docs/install.md lists, and run it again with MARKLAB_PACKAGES=none." >&2
  fi
}

# conda_environment NAME PACKAGE...
# Makes the environment $environments/NAME with these packages from conda-forge, unless it has them already.
conda_environment() {
  local prefix=$environments/$1 conda
  shift
  local stamp=$prefix/marklab-packages.txt
  [[ ! -f $stamp || $(head -n 1 "$stamp") != "$prefix $*" ]] || return 0
  conda=$(find_conda) || { explain_without_conda "${prefix##*/}" && exit 1; }
  if [[ $prefix == *[[:space:]]* ]]; then
    echo "conda's compilers do not work in a path with a space, such as $prefix." >&2
    echo "Name another folder for them in MARKLAB_ENVIRONMENTS, and run this command again." >&2
    exit 1
  fi
  if [[ -e $prefix && ! -f $stamp ]]; then
    echo "$prefix is in the way of a conda environment, or its installation was cut short." >&2
    echo "Remove it, or name another folder in MARKLAB_ENVIRONMENTS, and run this command again." >&2
    exit 1
  fi
  echo "Installing packages from conda-forge into $prefix, with $conda." >&2
  rm -rf "$prefix"
  if ! "$conda" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@" >&2; then
    rm -rf "$prefix"
    exit 1
  fi
  # The date tells a build folder that its libraries have been replaced.
  printf '%s\n' "$prefix $*" "$(date)" >"$stamp"
}

# Prints the packages of environment.yml, one to a line, and those that only Linux needs.
build_packages() {
  sed -n '/^dependencies:/,$s/^  - //p' environment.yml | tr -d ' '
  # conda's compilers bring ar and ranlib only under long names, which CMake does not look for.
  if [[ $(uname -s) == Linux ]]; then echo binutils; fi
  # With the headers of an old glibc, a program that is built on a login node also runs on older nodes.
  if (($(glibc_minor) >= oldest_glibc_minor)); then
    echo "sysroot_linux-$(uname -m | sed s/x86_//)=2.$oldest_glibc_minor"
  fi
}

# Makes CMake use the compilers and libraries of an environment. The environment is not activated, because each of the
# three tools does that in its own way. Flags that the user's shell has set for other compilers are dropped.
use_environment() {
  local prefix=$environments/$1
  unset CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CPATH LIBRARY_PATH LD_LIBRARY_PATH HDF5_ROOT HDF5_DIR PYTHONPATH PYTHONHOME
  export PATH=$prefix/bin:$PATH CMAKE_PREFIX_PATH=$prefix PKG_CONFIG_PATH=$prefix/lib/pkgconfig
  export CC=$prefix/bin/${2:-cc} CXX=$prefix/bin/${3:-c++}
  source_of_packages="conda $(cksum <"$prefix/marklab-packages.txt")"
}

# provide_packages PURPOSE...
# Installs what these purposes of scripts/install-packages need. conda can provide for "build" and "test" only.
provide_packages() {
  local manager=${MARKLAB_PACKAGES:-} status=0 packages
  # A folder that was built with conda stays so.
  if [[ -z $manager ]] && grep -qs '^conda' "$build/packages.txt"; then manager=conda; fi
  if [[ -z $manager ]]; then
    scripts/install-packages "$@" || status=$?
    case $status in
      0) manager=none ;;
      3) manager=conda ;;
      *) exit "$status" ;;
    esac
  fi
  source_of_packages=system
  case $manager in
    none) ;;
    apt) scripts/install-packages "$@" || { echo "Without apt, see docs/install.md for the other ways." >&2 && exit 1; } ;;
    conda)
      if [[ $* != build && $* != "build test" ]]; then
        echo "This needs Debian's packages, and root to install them. conda can provide only for scripts/paper," >&2
        echo "and for scripts/test without --all." >&2
        exit 1
      fi
      packages=$(build_packages)
      # shellcheck disable=SC2086  # Each line is a package.
      conda_environment build $packages
      use_environment build
      ;;
    *) echo "MARKLAB_PACKAGES must be apt, conda or none." >&2 && exit 2 ;;
  esac
}

# configure PRESET [OPTION...]
# Configures the build folder. CMake remembers the libraries that it found, so it starts afresh if they have changed.
configure() {
  command -v cmake >/dev/null || { echo "CMake was not found. docs/install.md lists what the build needs." >&2 && exit 1; }
  if [[ $(cat "$build/packages.txt" 2>/dev/null || echo system) != "$source_of_packages" ]]; then
    if [[ -f $build/build.ninja ]]; then ninja -C "$build" -t clean >/dev/null; fi
    rm -rf "$build/CMakeCache.txt" "$build/CMakeFiles"
  fi
  mkdir -p "$build"
  echo "$source_of_packages" >"$build/packages.txt"
  cmake --preset "$@" -B "$build" --log-level=WARNING >/dev/null
}
