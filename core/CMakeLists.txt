marklab_layer(core PUBLIC fmt::fmt PRIVATE Boost::boost Eigen3::Eigen PkgConfig::GEOS PkgConfig::HWY TBB::tbb)
target_include_directories(marklab_core SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
# AVX-512, AVX2 and the portable target; the others would add build time and no user.
set(unused_targets "HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL")
if(MARKLAB_SANITIZE)
  target_compile_options(marklab_core PRIVATE -O1)  # The other folders build faster than optimising would repay.
  string(APPEND unused_targets "|HWY_AVX3")  # Each target of the pair loop takes minutes to instrument.
endif()
target_compile_definitions(marklab_core PRIVATE "HWY_DISABLED_TARGETS=(${unused_targets})")
