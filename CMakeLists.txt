cmake_minimum_required(VERSION 3.21)
project(marklab VERSION 0.1.0 DESCRIPTION "Tests and power studies for marked point patterns" LANGUAGES C CXX)

option(MARKLAB_TESTS "Build the tests" OFF)
option(MARKLAB_WERROR "Treat warnings as errors" OFF)
option(MARKLAB_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(MARKLAB_FUZZ "Build the libFuzzer target (needs Clang)" OFF)

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)

# A folder uses only those before it.
add_subdirectory(core)
add_subdirectory(simulate)
add_subdirectory(io)
add_subdirectory(studies)
add_subdirectory(report)
add_subdirectory(cli)
