# What `cmake --install`, CPack and the wheel hold. Nothing installed names an absolute path, but
# for that of a GSL outside the system's folders.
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

get_filename_component(gsl_path ${GSL_LIBRARY} DIRECTORY)
if(SKBUILD)
  # A wheel brings GSL along. These lead to it from the command, from site-packages, and from the
  # folder of pip's --target. The old kind of path also serves what GSL itself needs.
  set(gsl_path $ORIGIN/../lib/section $ORIGIN/../../../../../lib/section $ORIGIN/../../lib/section)
  set(gsl_link_options LINKER:--disable-new-dtags)
  install(CODE "set(program [[$<TARGET_FILE:section_cli>]])
                set(folder [[${SKBUILD_DATA_DIR}/lib/section]])")
  install(SCRIPT cmake/BundleLibraries.cmake)
elseif(gsl_path IN_LIST CMAKE_PLATFORM_IMPLICIT_LINK_DIRECTORIES
       OR gsl_path MATCHES "^(/usr)?/lib/${CMAKE_LIBRARY_ARCHITECTURE}$")
  set(gsl_path "")
endif()
foreach(target section section_cli section_styles)
  if(TARGET ${target})
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH ${gsl_path})
    set_property(TARGET ${target} APPEND PROPERTY LINK_OPTIONS ${gsl_link_options})
  endif()
endforeach()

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
