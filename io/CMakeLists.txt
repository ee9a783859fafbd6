marklab_layer(io PUBLIC marklab_simulate nlohmann_json::nlohmann_json
                 PRIVATE EXPAT::EXPAT Iconv::Iconv PkgConfig::ZIP)
