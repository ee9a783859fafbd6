# Builds everything with ThreadSanitizer, and puts tests/threads/plain_tbb.hpp in the place of TBB.
add_compile_options(-fsanitize=thread)
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)  # Checked loops cannot be vectorised.
add_compile_definitions(MARKLAB_SANITIZE)  # The kernels are then built for fewer instruction sets.
add_link_options(-fsanitize=thread)

set(plain_tbb ${PROJECT_BINARY_DIR}/plain_tbb)
foreach(header global_control info parallel_for parallel_pipeline task_arena task_group)
  file(CONFIGURE OUTPUT ${plain_tbb}/oneapi/tbb/${header}.h CONTENT "#include \"tests/threads/plain_tbb.hpp\"\n")
endforeach()
add_library(marklab_plain_tbb INTERFACE)
target_include_directories(marklab_plain_tbb INTERFACE ${plain_tbb})
target_link_libraries(marklab_plain_tbb INTERFACE Threads::Threads)
add_library(TBB::tbb ALIAS marklab_plain_tbb)
