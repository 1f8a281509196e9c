# The installed package, and CPack's archives of it.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tiba)
install(TARGETS tiba EXPORT tiba-targets)
install(DIRECTORY include/ dsl/ TYPE INCLUDE)
install(EXPORT tiba-targets NAMESPACE tiba:: DESTINATION ${package_dir})
get_target_property(library_type tiba TYPE)
set(ceres_series ${Ceres_VERSION_MAJOR}.${Ceres_VERSION_MINOR})
configure_package_config_file(cmake/tiba-config.cmake.in tiba-config.cmake
                              INSTALL_DESTINATION ${package_dir})
# Programs written for one release build with every later one.
write_basic_package_version_file(tiba-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/tiba-config.cmake ${PROJECT_BINARY_DIR}/tiba-config-version.cmake
              cmake/tiba-dependencies.cmake
        DESTINATION ${package_dir})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_CONTACT "The tiba project")
  set(CPACK_DEBIAN_PACKAGE_NAME libtiba-dev)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev, libceres-dev, libeigen3-dev")
  if(TIBA_WITH_FFTW)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libfftw3-dev")
  endif()
  include(CPack)
endif()
