marklab_layer(simulate PUBLIC marklab_core PRIVATE PkgConfig::FFTW)
