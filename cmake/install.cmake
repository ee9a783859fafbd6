include(CMakePackageConfigHelpers)

set(made ${PROJECT_BINARY_DIR}/made)
file(MAKE_DIRECTORY ${made})
add_custom_command(OUTPUT ${made}/marklab.1 ${made}/marklab.bash DEPENDS marklab
                   COMMAND marklab manual man > ${made}/marklab.1
                   COMMAND marklab manual bash > ${made}/marklab.bash)
add_custom_target(marklab_manual ALL DEPENDS ${made}/marklab.1 ${made}/marklab.bash)
write_basic_package_version_file(${made}/marklab-config-version.cmake COMPATIBILITY AnyNewerVersion)

# Libraries from other prefixes are then found with no LD_LIBRARY_PATH, on a cluster's nodes too.
set_target_properties(marklab marklab_api PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS marklab)
install(TARGETS marklab_api EXPORT marklab)
install(DIRECTORY api/marklab TYPE INCLUDE)
install(EXPORT marklab NAMESPACE marklab:: FILE marklab-config.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/marklab)
install(FILES ${made}/marklab-config-version.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/marklab)
install(DIRECTORY configs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/marklab)
install(FILES ${made}/marklab.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/marklab.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME marklab)
install(FILES README.md COPYING LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY docs results TYPE DOC PATTERN *.h5* EXCLUDE PATTERN make EXCLUDE)
# The manual's links and examples refer to these files by their places in the source.
install(DIRECTORY configs TYPE DOC)
foreach(file api/marklab/marklab.hpp environment.yml tests/packages/user.cpp)
  get_filename_component(folder ${file} DIRECTORY)
  install(FILES ${file} DESTINATION ${CMAKE_INSTALL_DOCDIR}/${folder})
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The marklab developers")
set(CPACK_PACKAGE_DESCRIPTION "Mark correlation functions corrected for uneven point density, with global envelope tests.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdal-bin, slurm-client")
include(CPack)
