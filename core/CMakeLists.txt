marklab_layer(core PUBLIC fmt::fmt PRIVATE Boost::boost Eigen3::Eigen PkgConfig::GEOS TBB::tbb)
target_include_directories(marklab_core SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR} ${HWY_INCLUDE_DIRS})
if(MARKLAB_SANITIZE)
  target_compile_options(marklab_core PRIVATE -O1)  # The other folders build faster than optimising would repay.
  target_compile_definitions(marklab_core PRIVATE MARKLAB_SANITIZE)
endif()
