marklab_layer(simulate PUBLIC marklab_core PRIVATE Boost::boost Eigen3::Eigen PkgConfig::FFTW)
if(MARKLAB_SANITIZE)
  target_compile_options(marklab_simulate PRIVATE -O1)  # Eigen is too slow without it.
endif()
