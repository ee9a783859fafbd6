marklab_layer(studies PUBLIC marklab_io marklab_simulate PRIVATE Boost::boost PkgConfig::YAML TBB::tbb)

# The commit is looked up at every build, and recompiles one file when it has changed.
set(stamp ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(marklab_stamp
                  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${stamp}
                          -P ${PROJECT_SOURCE_DIR}/cmake/stamp.cmake
                  BYPRODUCTS ${stamp} VERBATIM)
target_sources(marklab_studies PRIVATE ${stamp})
add_dependencies(marklab_studies marklab_stamp)

file(READ scripts/host.R r_host)
file(READ scripts/host.py python_host)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scripts/host.R scripts/host.py)
configure_file(scripts/hosts.cpp.in hosts.cpp @ONLY)
target_sources(marklab_studies PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/hosts.cpp)
