# The compilers and libraries that build and test marklab without root. scripts/paper and scripts/test install them by
# themselves where they cannot use apt. To do so by hand: conda env create --file environment.yml
# On Linux, then add the package binutils, as the scripts do.
name: marklab-build
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake >=3.21
  - ninja
  - pkg-config
  - cli11
  - eigen
  - expat
  - fast_float
  - fftw
  - fmt
  - geos
  - hdf5
  - libboost-headers
  - libhwy
  - libiconv
  - libzip
  - nlohmann_json
  - tbb-devel
  - yaml-cpp
  - zlib
  # Only the tests need these.
  - catch2
  - h5py
  - numpy
  - pytest
