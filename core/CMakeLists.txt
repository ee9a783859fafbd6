marklab_layer(core PUBLIC fmt::fmt PRIVATE Boost::boost Eigen3::Eigen PkgConfig::GEOS PkgConfig::HWY TBB::tbb)
target_include_directories(marklab_core SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
if(MARKLAB_SANITIZE)
  target_compile_options(marklab_core PRIVATE -O1)  # The other folders build faster than optimising would repay.
endif()
# AVX-512, AVX2 and the portable target; the others would add build time and no user.
target_compile_definitions(marklab_core PRIVATE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL)")
