marklab_layer(io PUBLIC marklab_inference nlohmann_json::nlohmann_json
                 PRIVATE EXPAT::EXPAT ${MARKLAB_HDF5} Iconv::Iconv PkgConfig::ZIP ZLIB::ZLIB ${CMAKE_DL_LIBS})
