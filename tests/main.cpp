// Catch2 2 defines main here. Catch2 3 has a library for that.

#define CATCH_CONFIG_MAIN
#include "tests/catch.hpp"
