# Only one side of system/system.hpp is compiled.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT MARKLAB_SYSTEM STREQUAL "posix")
  set_source_files_properties(system/posix.cpp PROPERTIES HEADER_FILE_ONLY ON)
else()
  set_source_files_properties(system/linux.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()

marklab_layer(core PUBLIC fmt::fmt PRIVATE Boost::boost Eigen3::Eigen PkgConfig::GEOS TBB::tbb Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(marklab_core SYSTEM PRIVATE ${HWY_INCLUDE_DIRS})
if(MARKLAB_USES_LIBCXX)
  target_link_libraries(marklab_core PRIVATE FastFloat::fast_float)
endif()
if(MARKLAB_SANITIZE)
  target_compile_options(marklab_core PRIVATE -O1)  # The other folders build faster than optimising would repay.
  target_compile_definitions(marklab_core PRIVATE MARKLAB_SANITIZE)
endif()

# The commit is looked up at every build, and recompiles one file when it has changed.
set(stamp ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(marklab_stamp
                  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${stamp}
                          -P ${PROJECT_SOURCE_DIR}/cmake/stamp.cmake
                  BYPRODUCTS ${stamp} VERBATIM)
target_sources(marklab_core PRIVATE ${stamp})
add_dependencies(marklab_core marklab_stamp)
