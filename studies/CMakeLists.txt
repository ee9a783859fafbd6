marklab_layer(studies PUBLIC marklab_present PRIVATE Boost::boost PkgConfig::YAML TBB::tbb)

file(READ scripts/host.R r_host)
file(READ scripts/host.py python_host)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scripts/host.R scripts/host.py)
configure_file(scripts/hosts.cpp.in hosts.cpp @ONLY)
target_sources(marklab_studies PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/hosts.cpp)
