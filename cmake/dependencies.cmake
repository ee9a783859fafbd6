find_package(PkgConfig REQUIRED)
# Boost's own package file is not shipped with its headers alone, and new releases of CMake no longer search by themselves.
find_path(BOOST_INCLUDE_DIR boost/random/normal_distribution.hpp REQUIRED)
add_library(Boost::boost INTERFACE IMPORTED)
target_include_directories(Boost::boost INTERFACE ${BOOST_INCLUDE_DIR})
find_package(Eigen3 REQUIRED NO_MODULE) # Both 3.4 and 5 will do, but Eigen 5 would refuse a request for version 3.
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)
if(NOT MARKLAB_SANITIZE_THREADS)
  find_package(TBB 2021 REQUIRED)
endif()
find_package(Threads REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

# CMake would take the C library's iconv for granted, even where the first iconv.h on the path is that of GNU libiconv,
# as it is under conda.
find_path(ICONV_HEADER_DIR iconv.h REQUIRED)
file(STRINGS ${ICONV_HEADER_DIR}/iconv.h is_gnu_libiconv REGEX "define _LIBICONV_VERSION")
if(is_gnu_libiconv)
  set(Iconv_IS_BUILT_IN OFF)
endif()
find_package(Iconv REQUIRED)

# With libc++, numbers are read by fast_float. core/base/text.cpp says why.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version MARKLAB_USES_LIBCXX)
if(MARKLAB_USES_LIBCXX)
  find_package(FastFloat REQUIRED)
endif()

pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos>=3.10)
pkg_check_modules(HWY REQUIRED libhwy)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-cpp)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
