# The recipe of the conda package, which holds the program, the C++ library and the Python package.
# `scripts/package conda` fills in the words between at signs, and leaves the finished recipe beside the package.
context:
  version: "@VERSION@"
  # The package is built once, with this Python, and serves every later one too.
  oldest_python: "3.11"

package:
  name: marklab
  version: ${{ version }}

source:
  url: "@SOURCE_FOLDER@/marklab-${{ version }}-source.tar.gz"
  sha256: "@SHA256@"

build:
  number: 0
  skip:
    - not linux
    - not match(python, oldest_python ~ ".*")
  python:
    version_independent: true
  script:
    - cmake -S . -B build -G Ninja ${CMAKE_ARGS} -DMARKLAB_STATIC_HDF5=OFF
    - cmake --build build --target install --parallel ${CPU_COUNT}
    - export MARKLAB_LIBRARY=${PREFIX}/lib/libmarklab.so.0
    - ${{ PYTHON }} -m pip install ./bindings/python --no-deps --no-build-isolation -vv

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
    - pkg-config
  host:
    - cli11
    - eigen
    - expat
    - fftw
    - fmt
    - geos
    - hdf5
    - libboost-headers
    - libhwy
    - libiconv
    - libzip
    - nlohmann_json
    - pip
    - python
    - python-abi3
    - setuptools
    - tbb-devel
    - yaml-cpp
    - zlib
  run:
    - numpy >=1.21
    - python
  ignore_run_exports:
    # Only Highway's headers are used.
    from_package:
      - libhwy
  run_exports:
    - ${{ pin_subpackage('marklab', upper_bound='x') }}

tests:
  - script:
      - marklab run "$(marklab --prefix)/share/marklab/paper.yaml" --replicates 2 --out paper.h5
      - python -c "import marklab; assert len(marklab.read_study('paper.h5')['rate']) > 0"
  - python:
      imports:
        - marklab
      pip_check: true
  - package_contents:
      include:
        - marklab/marklab.hpp
      files:
        - lib/libmarklab.so.0

about:
  homepage: "@HOMEPAGE@"
  summary: Tests and power studies for marked point patterns
  description: |
    Mark correlation functions that are corrected for uneven point density, with global envelope tests and
    simulation studies of their power.
  license: GPL-3.0-or-later
  license_file:
    - LICENSE
    - COPYING
    # The headers of these libraries are compiled in.
    - third-party-licenses/

extra:
  recipe-maintainers:
    - "@MAINTAINER@"
