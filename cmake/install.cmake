# Installs the libraries with their CMake package and pkg-config file, and describes the .deb.
# The installed tree may be moved. The programs' rules are in tools/.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/criba)
install(TARGETS criba EXPORT criba-shared INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS criba_static EXPORT criba-static INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT criba-shared NAMESPACE criba:: DESTINATION ${package_dir})
install(EXPORT criba-static NAMESPACE criba:: DESTINATION ${package_dir})
write_basic_package_version_file(criba-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/criba-config.cmake ${PROJECT_BINARY_DIR}/criba-config-version.cmake
        DESTINATION ${package_dir})
install(DIRECTORY engine/include/criba TYPE INCLUDE)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

file(RELATIVE_PATH prefix_from_pc_file ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" prefix_from_pc_file ${prefix_from_pc_file})
set(pc_prefix "\${prefix}")
cmake_path(APPEND pc_prefix ${CMAKE_INSTALL_LIBDIR} OUTPUT_VARIABLE pc_libdir)
cmake_path(APPEND pc_prefix ${CMAKE_INSTALL_INCLUDEDIR} OUTPUT_VARIABLE pc_includedir)
configure_file(cmake/criba.pc.in criba.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/criba.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The criba project" CACHE STRING "The maintainer that the .deb names")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "The search command criba, the automata toolkit criba-fa, and the C and C++ library.")
  set(CPACK_DEBIAN_PACKAGE_SECTION utils)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  # For pictures of automata, and for linking the static library.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, libtbb-dev, libpugixml-dev")
  include(CPack)
endif()
