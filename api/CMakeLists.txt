file(GLOB sources CONFIGURE_DEPENDS *.cpp v1/*.cpp)
add_library(marklab_api SHARED ${sources})
target_link_libraries(marklab_api PRIVATE marklab_operations)
target_include_directories(marklab_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(marklab_api INTERFACE cxx_std_17)
if(NOT APPLE) # Apple's linker reads no version script.
  target_link_options(marklab_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
set_target_properties(marklab_api PROPERTIES OUTPUT_NAME marklab EXPORT_NAME marklab SOVERSION 0)
marklab_unite(marklab_api)
