# The shared HDF5 may bring curl and some thirty more libraries for drivers that marklab never uses, and loading them is
# much of a short command's time. So a target with the property STATIC_HDF5 takes the archive, where that links.
include(CheckCSourceCompiles)
include(CMakePushCheckState)

set(MARKLAB_HDF5 HDF5::HDF5)
list(TRANSFORM HDF5_C_LIBRARIES REPLACE "(libhdf5[a-z_]*)\\.so$" "\\1.a" OUTPUT_VARIABLE hdf5_archives)
if(NOT MARKLAB_PROGRAM OR NOT MARKLAB_STATIC_HDF5 OR hdf5_archives STREQUAL HDF5_C_LIBRARIES)
  return()
endif()

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_INCLUDES ${HDF5_C_INCLUDE_DIRS})
set(CMAKE_REQUIRED_LIBRARIES ${hdf5_archives})
check_c_source_compiles("#include <hdf5.h>\nint main(void) { return H5open(); }" HDF5_ARCHIVE_LINKS)
cmake_pop_check_state()
if(NOT HDF5_ARCHIVE_LINKS)
  return()
endif()

add_library(marklab_static_hdf5 INTERFACE)
target_link_libraries(marklab_static_hdf5 INTERFACE -Wl,--as-needed ${hdf5_archives})
set(MARKLAB_HDF5 $<IF:$<BOOL:$<TARGET_PROPERTY:STATIC_HDF5>>,marklab_static_hdf5,HDF5::HDF5>)
# Its licence asks that a program which holds it carries its notice.
install(FILES /usr/share/doc/libhdf5-dev/copyright TYPE DOC RENAME LICENSE.hdf5 OPTIONAL)
