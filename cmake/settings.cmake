set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Without contraction, code outside the kernels rounds the same way on every machine.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    -fopenmp-simd -ffp-contract=off -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 raises it falsely inside std::string.
endif()
if(MARKLAB_WERROR)
  add_compile_options(-Werror)
endif()
if(MARKLAB_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)  # Checked loops cannot be vectorised.
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
# With paths made relative, a copy of the sources elsewhere, as in the R and Python packages, hits the cache too.
find_program(MARKLAB_CCACHE ccache)
if(MARKLAB_CCACHE AND CMAKE_GENERATOR STREQUAL "Ninja" AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_SLOPPINESS=locale
                                  ${MARKLAB_CCACHE})
endif()

# Most of a file's time goes to its headers, so the sources of a folder are compiled together. A name that is
# private to a file must therefore be the only one of its kind in that folder.
option(MARKLAB_UNITY "Compile the sources of each folder together" ON)
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
function(marklab_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MARKLAB_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources EXCLUDE REGEX "/simd/|/main.cpp$") # Each kernel includes itself for every instruction set.
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP in_${folder})
  endforeach()
endfunction()

# Makes the library marklab_NAME from all sources in the current folder.
function(marklab_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(marklab_${name} STATIC ${sources})
  target_include_directories(marklab_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(marklab_${name} ${ARGN})
  marklab_unite(marklab_${name})
endfunction()
