# Installed files find each other by relative paths, so the prefix can be chosen or moved later.
if(is_top_level)
  set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Folder for libraries, under the prefix")
endif()
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(libraries pdnet)
if(PDNET_STATIC)
  list(APPEND libraries pdnet_static)
endif()
install(TARGETS ${libraries} EXPORT pdnet INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/pdnet TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/pdnet RENAME copyright)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(origin $ORIGIN)
if(APPLE)
  set(origin @loader_path)
endif()
set_property(TARGET pdnet_command APPEND PROPERTY INSTALL_RPATH "${origin}/${bin_to_lib}")
install(TARGETS pdnet_command)
install(FILES docs/pdnet.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pdnet)
install(EXPORT pdnet NAMESPACE pdnet:: FILE pdnet-targets.cmake DESTINATION ${package_dir})
configure_package_config_file(cmake/pdnet-config.cmake.in pdnet-config.cmake
  INSTALL_DESTINATION ${package_dir} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(pdnet-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/pdnet-config.cmake ${PROJECT_BINARY_DIR}/pdnet-config-version.cmake
  DESTINATION ${package_dir})

file(RELATIVE_PATH pc_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(runtime_flags ${CMAKE_DL_LIBS} ${runtime_libraries})
list(TRANSFORM runtime_flags PREPEND -l)
list(JOIN runtime_flags " " runtime_flags)
configure_file(pdnet.pc.in pdnet.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pdnet.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
