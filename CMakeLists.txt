cmake_minimum_required(VERSION 3.16)
project(section VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Van der Waals adhesion of fibres for LAMMPS")

option(SECTION_PLUGIN "Build the LAMMPS plugin" ON)
option(SECTION_OPENMP "Use OpenMP threads in the styles, if the compiler has it" ON)
option(SECTION_TESTS "Build the C tests and benchmarks" OFF)
option(SECTION_WERROR "Treat warnings as errors" OFF)
option(SECTION_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)

add_compile_options(-Wall -Wextra -fno-math-errno)
if(SECTION_WERROR)
  add_compile_options(-Werror)
endif()
add_compile_definitions(SECTION_VERSION="${PROJECT_VERSION}")
if(SECTION_SANITIZE)
  add_compile_options(-g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(Gsl)

# The command, the plugin and the tests link the static core and may use its internal headers.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/libsection/*.c)
add_library(section_core STATIC ${core_sources})
target_include_directories(section_core PUBLIC src/libsection)
target_link_libraries(section_core PUBLIC GSL::gsl m)
# LAMMPS's errors are exceptions, and pass through the library from its callbacks.
target_compile_options(section_core PRIVATE -fexceptions)

add_library(section SHARED $<TARGET_OBJECTS:section_core>)
set_target_properties(section PROPERTIES VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE C
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_link_libraries(section PRIVATE GSL::gsl m)
if(NOT APPLE)
  target_link_options(section PRIVATE LINKER:--gc-sections)
endif()

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(section_cli ${cli_sources})
set_target_properties(section_cli PROPERTIES OUTPUT_NAME section)
target_link_libraries(section_cli PRIVATE section_core)

# A seed must give one file everywhere, so no machine may fuse a product with a sum there.
file(GLOB seeded_sources src/libsection/generate/*.c src/libsection/geometry/*.c
     src/libsection/io/*.c src/libsection/model/shape.c)
set_source_files_properties(${seeded_sources} ${cli_sources} PROPERTIES
                            COMPILE_OPTIONS -ffp-contract=off)
# No vector passes into or out of this file. GCC's note on their passing ignores any pragma.
set_source_files_properties(src/libsection/contact/simd/plug_portable.c PROPERTIES
                            COMPILE_OPTIONS -Wno-psabi)

if(SECTION_PLUGIN)
  include(Plugin)
endif()

if(SECTION_TESTS)
  find_package(Threads REQUIRED)
  file(GLOB programs CONFIGURE_DEPENDS tests/c/test_*.c bench/bench_*.c)
  foreach(source ${programs})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/checks)
    target_link_libraries(${name} PRIVATE section_core Threads::Threads)
  endforeach()
endif()

include(Install)
