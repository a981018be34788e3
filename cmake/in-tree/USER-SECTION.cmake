# The USER-SECTION package: compiles its C library, lib/section, into LAMMPS.
enable_language(C)
include(Packages/USER-SECTION-GSL)

file(GLOB_RECURSE SECTION_SOURCES CONFIGURE_DEPENDS ${LAMMPS_LIB_SOURCE_DIR}/section/[^.]*.c)
add_library(section OBJECT ${SECTION_SOURCES})
set_target_properties(section PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden
                      POSITION_INDEPENDENT_CODE ON)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  # The laws test for infinities and rely on the order of sums. LAMMPS's errors are exceptions, and
  # pass through the library from its callbacks.
  target_compile_options(section PRIVATE -fno-fast-math -fno-math-errno -fexceptions)
endif()

foreach(_TARGET section lammps)
  target_include_directories(${_TARGET} PRIVATE ${LAMMPS_LIB_SOURCE_DIR}/section)
  target_compile_definitions(${_TARGET} PRIVATE SECTION_VERSION="@SECTION_VERSION@")
  target_link_libraries(${_TARGET} PRIVATE GSL::gsl)
endforeach()
target_sources(lammps PRIVATE $<TARGET_OBJECTS:section>)
target_compile_features(lammps PRIVATE cxx_std_17)
