# What goes into a Python wheel, or else under the prefix of `cmake --install`. The libraries that were fetched go
# along in a folder of their own, so neither needs the build folder, and both can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

if(SKBUILD)
  set(programs biperp/bin)
  set(private_libraries biperp/lib)
  set(licences biperp/licences)
  install(TARGETS biperp_module LIBRARY DESTINATION biperp)
  set_target_properties(biperp_module PROPERTIES INSTALL_RPATH $ORIGIN/lib)
else()
  set(programs ${CMAKE_INSTALL_BINDIR})
  set(private_libraries ${CMAKE_INSTALL_LIBDIR}/biperp)
  set(licences ${CMAKE_INSTALL_DOCDIR}/licences)
  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/biperp)
  install(TARGETS biperp_library EXPORT biperpConfig INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  set_target_properties(biperp_library PROPERTIES INSTALL_RPATH $ORIGIN/biperp)
  install(DIRECTORY include/biperp TYPE INCLUDE)
  install(EXPORT biperpConfig NAMESPACE biperp:: DESTINATION ${package})
  write_basic_package_version_file(biperpConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES "${PROJECT_BINARY_DIR}/biperpConfigVersion.cmake" DESTINATION ${package})
  install(FILES LICENSE TYPE DOC)
endif()

install(TARGETS biperp RUNTIME DESTINATION ${programs})
cmake_path(RELATIVE_PATH private_libraries BASE_DIRECTORY ${programs} OUTPUT_VARIABLE way)
set_target_properties(biperp PROPERTIES INSTALL_RPATH $ORIGIN/${way})

get_property(fetched GLOBAL PROPERTY biperp_fetched_libraries)
install(PROGRAMS ${fetched} DESTINATION ${private_libraries})

include(cmake/Licences.cmake)
