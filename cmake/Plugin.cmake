# The plugin is two files. LAMMPS opens sectionplugin.so, which any LAMMPS can link. That checks
# its host, and only then opens the styles.
include(LammpsHost)

add_library(section_loader MODULE src/plugin/loader.cpp)
target_compile_definitions(section_loader PRIVATE SECTION_LAMMPS_VERSION="${lammps_version}")
target_link_libraries(section_loader PRIVATE lammps_host ${CMAKE_DL_LIBS})
set_target_properties(section_loader PROPERTIES OUTPUT_NAME sectionplugin)

file(GLOB style_sources CONFIGURE_DEPENDS src/USER-SECTION/*.cpp)
add_library(section_styles MODULE ${style_sources})
target_link_libraries(section_styles PRIVATE section_core lammps_host)
if(SECTION_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
endif()
if(SECTION_OPENMP AND OpenMP_CXX_FOUND)
  if(lammps_is_wheel)
    # The wheel brings its own OpenMP runtime, and the machine need not have one.
    target_link_libraries(section_styles PRIVATE $<$<CXX_COMPILER_ID:Clang>:OpenMP::OpenMP_CXX>)
    target_compile_options(section_styles PRIVATE ${OpenMP_CXX_FLAGS})
  else()
    target_link_libraries(section_styles PRIVATE OpenMP::OpenMP_CXX)
  endif()
endif()

set_target_properties(section_loader section_styles PROPERTIES PREFIX "" SUFFIX ".so"
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)
add_custom_target(sectionplugin DEPENDS section_loader section_styles COMMENT "Built the plugin")

if(SECTION_TESTS AND NOT lammps_mpi STREQUAL "serial")
  add_library(message_count MODULE bench/message_count.c)
  target_link_libraries(message_count PRIVATE lammps_host)
  set_target_properties(message_count PROPERTIES
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/checks)
endif()
