# What `cmake --install`, CPack and the wheel hold. Nothing installed names an absolute path.
if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT AND DEFINED ENV{HOME})
  set(CMAKE_INSTALL_PREFIX "$ENV{HOME}/.local" CACHE PATH "Where to install" FORCE)
endif()
set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "The folder for libraries, relative to the prefix")

# `section examples` looks in ../share/section from the program, so the build folder has one too.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/section)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/share/section/examples
     SYMBOLIC)

if(SKBUILD)
  set(programs ${SKBUILD_SCRIPTS_DIR})
  set(shared ${SKBUILD_DATA_DIR}/share/section)
  set(plugins lammps_section/plugins)
  set(potentials lammps_section/potentials)
else()
  set(programs bin)
  set(shared share/section)
  set(plugins ${CMAKE_INSTALL_LIBDIR}/section)
  set(potentials ${shared}/potentials)
endif()

install(TARGETS section_cli DESTINATION ${programs})
if(SECTION_PLUGIN)
  install(TARGETS section_loader section_styles DESTINATION ${plugins})
endif()
install(DIRECTORY potentials/ DESTINATION ${potentials} FILES_MATCHING PATTERN "*.section")
install(DIRECTORY examples docs DESTINATION ${shared} USE_SOURCE_PERMISSIONS
        REGEX "/(examples/[^/]+/out|\\.gitignore|__pycache__|log\\.lammps|log\\.cite)$" EXCLUDE)
install(FILES LICENSE CITATION.cff DESTINATION ${shared})
if(SKBUILD)
  return()
endif()

target_include_directories(section INTERFACE $<INSTALL_INTERFACE:include>)
install(TARGETS section EXPORT section DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES src/libsection/section.h DESTINATION include)
install(EXPORT section NAMESPACE section:: FILE sectionConfig.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/section)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(sectionConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/sectionConfigVersion.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/section)

file(RELATIVE_PATH prefix_from_pkgconfig /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix/.)
string(REGEX REPLACE "/\\.?$" "" prefix_from_pkgconfig ${prefix_from_pkgconfig})
configure_file(cmake/section.pc.in installed/section.pc @ONLY)
configure_file(cmake/env.sh.in installed/env.sh @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/installed/section.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${PROJECT_BINARY_DIR}/installed/env.sh DESTINATION ${shared})

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME section-${PROJECT_VERSION})
if(SECTION_PLUGIN)
  string(REPLACE " " "" host "lammps${lammps_version}-${sizes}-${lammps_mpi}")
  string(TOLOWER "${CPACK_PACKAGE_FILE_NAME}-${host}" CPACK_PACKAGE_FILE_NAME)
endif()
string(TOLOWER "${CPACK_PACKAGE_FILE_NAME}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
       CPACK_PACKAGE_FILE_NAME)
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
include(CPack)
