# Finds the LAMMPS that will load the plugin. Defines `lammps_host` (its headers, integer sizes
# and MPI), `lammps_version` and `lammps_is_wheel`. docs/install.md describes the options.
set(LAMMPS_SOURCE_DIR "" CACHE PATH "A LAMMPS source tree, or its src folder")
set(LAMMPS_ROOT "" CACHE PATH "The prefix of an installed LAMMPS")
set(LAMMPS_EXECUTABLE "" CACHE FILEPATH "The lmp that will load the plugin; found if empty")
set(LAMMPS_SIZES "" CACHE STRING "smallbig or bigbig; as LAMMPS reports if empty")
set(BUILD_MPI "" CACHE STRING "Whether LAMMPS was built with MPI; as it reports if empty")

# Sets `lammps_headers` to the folder that holds pair.h.
function(find_lammps_headers)
  find_program(SECTION_LMP_ON_PATH lmp)
  if(SKBUILD)
    # The LAMMPS that pip has just fetched for this build.
    execute_process(
      COMMAND "${Python_EXECUTABLE}" -c
        "from importlib import metadata as m; print(m.distribution('lammps').locate_file('lammps'))"
      OUTPUT_VARIABLE prefix OUTPUT_STRIP_TRAILING_WHITESPACE)
  elseif(LAMMPS_SOURCE_DIR)
    set(prefix "${LAMMPS_SOURCE_DIR}")
  elseif(LAMMPS_ROOT)
    set(prefix "${LAMMPS_ROOT}")
  elseif(LAMMPS_HEADER_DIR) # the name in LAMMPS's own plugin examples
    set(prefix "${LAMMPS_HEADER_DIR}")
  elseif(LAMMPS_EXECUTABLE)
    get_filename_component(prefix "${LAMMPS_EXECUTABLE}/../.." ABSOLUTE)
  elseif(SECTION_LMP_ON_PATH)
    get_filename_component(prefix "${SECTION_LMP_ON_PATH}" REALPATH)
    get_filename_component(prefix "${prefix}/../.." ABSOLUTE)
  endif()
  if(prefix)
    file(GLOB wheels "${prefix}/lib*/python*/*-packages/lammps/include/lammps")
    set(places "${prefix}" "${prefix}/src" "${prefix}/include/lammps" ${wheels})
  endif()
  if(NOT (SKBUILD OR LAMMPS_SOURCE_DIR OR LAMMPS_ROOT OR LAMMPS_HEADER_DIR OR LAMMPS_EXECUTABLE))
    foreach(each IN LISTS CMAKE_PREFIX_PATH)
      list(APPEND named "${each}/include/lammps")
    endforeach()
    list(PREPEND places ${named})
  endif()
  foreach(place IN LISTS places)
    if(EXISTS "${place}/pair.h" AND EXISTS "${place}/lmptype.h")
      get_filename_component(place "${place}" ABSOLUTE)
      set(lammps_headers "${place}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  if(prefix)
    set(where " under ${prefix}")
  endif()
  message(FATAL_ERROR "Found no LAMMPS headers${where}. Give -D LAMMPS_SOURCE_DIR=<source tree>, "
          "or -D LAMMPS_ROOT=<prefix> for an installed one (only shared builds install headers). "
          "With no LAMMPS at all, run tools/setup or give -D SECTION_PLUGIN=off.")
endfunction()

# Sets `lammps_version`, as in "4 Feb 2025", and `lammps_facts`, text that names its build options.
function(read_lammps_files)
  if(EXISTS "${lammps_headers}/version.h")
    file(STRINGS "${lammps_headers}/version.h" line REGEX "define LAMMPS_VERSION")
    string(REGEX MATCH "[0-9]+ [A-Za-z]+ [0-9]+" version "${line}")
  else()
    file(GLOB folders "${lammps_prefix}/cmake/LAMMPS" "${lammps_prefix}/lib*/cmake/LAMMPS"
         "${lammps_prefix}/lib/*/cmake/LAMMPS" "${lammps_prefix}/share/cmake/LAMMPS")
    foreach(folder IN LISTS folders)
      file(READ "${folder}/LAMMPS_Targets.cmake" facts)
      file(READ "${folder}/LAMMPSConfigVersion.cmake" text)
    endforeach()
    # Releases write either 20250204 or 2025.2.4.
    string(REGEX REPLACE "\"(20[0-9][0-9])([0-9][0-9])" "\"\\1.\\2." text "${text}")
    if(text MATCHES "PACKAGE_VERSION \"([0-9]+)\\.0?([0-9]+)\\.0?([0-9]+)")
      set(months none Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec)
      list(GET months ${CMAKE_MATCH_2} month)
      set(version "${CMAKE_MATCH_3} ${month} ${CMAKE_MATCH_1}")
    endif()
  endif()
  if(NOT version)
    message(FATAL_ERROR "Cannot tell the version of the LAMMPS in ${lammps_headers}. "
            "Give its source tree with -D LAMMPS_SOURCE_DIR.")
  endif()
  set(lammps_version "${version}" PARENT_SCOPE)
  set(lammps_facts "${facts}" PARENT_SCOPE)
endfunction()

# Sets `lammps_program` and `lammps_help`, the output of `lmp -h`. Login nodes may refuse to run
# an MPI program, so the build goes on without.
function(ask_lammps_program)
  set(programs "${LAMMPS_EXECUTABLE}")
  if(NOT programs)
    file(GLOB programs "${lammps_prefix}/bin/lmp*" "${lammps_prefix}/build*/lmp"
         "${lammps_prefix}/build*/lmp_*" "${lammps_prefix}/src/lmp_*")
    list(APPEND programs "${SECTION_LMP_ON_PATH}")
  endif()
  foreach(program IN LISTS programs)
    execute_process(
      COMMAND ${CMAKE_COMMAND} -E env --unset=LAMMPS_PLUGIN_PATH
              "LD_LIBRARY_PATH=${lammps_libraries}:$ENV{LD_LIBRARY_PATH}" "${program}" -h
      OUTPUT_VARIABLE help ERROR_QUIET TIMEOUT 30)
    string(REGEX MATCH "Simulator - ([0-9]+ [A-Za-z]+ [0-9]+)" ran "${help}")
    if(ran AND CMAKE_MATCH_1 STREQUAL lammps_version)
      set(lammps_program "${program}" PARENT_SCOPE)
      set(lammps_help "${help}" PARENT_SCOPE)
      return()
    elseif(ran AND LAMMPS_EXECUTABLE)
      message(FATAL_ERROR "${program} is LAMMPS ${CMAKE_MATCH_1}, but ${lammps_headers} holds "
              "${lammps_version}. Give the source tree that it was built from.")
    endif()
  endforeach()
  set(lammps_program "${LAMMPS_EXECUTABLE}" PARENT_SCOPE)
  message(STATUS "No lmp of version ${lammps_version} answers: check its sizes and MPI below")
endfunction()

find_lammps_headers()
if(EXISTS "${lammps_headers}/version.h")
  get_filename_component(lammps_prefix "${lammps_headers}/.." ABSOLUTE)
else()
  get_filename_component(lammps_prefix "${lammps_headers}/../.." ABSOLUTE)
endif()
read_lammps_files()

# PyPI's LAMMPS lies in <environment>/lib/python3.x/site-packages, and uses PyPI's MPICH.
get_filename_component(python_prefix "${lammps_prefix}/../../../.." ABSOLUTE)
if(EXISTS "${lammps_prefix}/executable.py" AND EXISTS "${python_prefix}/include/mpi.h")
  set(lammps_is_wheel TRUE)
  set(lammps_program "${lammps_prefix}/lmp")
  set(lammps_libraries "${python_prefix}/lib")
else()
  set(lammps_libraries "${lammps_prefix}/lib:${lammps_prefix}/lib64")
  ask_lammps_program()
endif()
if(lammps_help AND NOT lammps_help MATCHES "[ \n]PLUGIN[ \n]")
  message(FATAL_ERROR "${lammps_program} lacks the PLUGIN package, so it cannot load plugins. "
          "Rebuild it with -D PKG_PLUGIN=on, or compile the styles in with tools/add-to-lammps.")
endif()

string(TOUPPER "${LAMMPS_SIZES}" sizes)
if(NOT sizes)
  set(sizes SMALLBIG)
  if("${lammps_help}${lammps_facts}" MATCHES "LAMMPS_(SMALLBIG|BIGBIG|SMALLSMALL)")
    set(sizes ${CMAKE_MATCH_1})
  endif()
elseif(NOT sizes MATCHES "^(SMALLBIG|BIGBIG|SMALLSMALL)$")
  message(FATAL_ERROR "LAMMPS_SIZES must be smallbig, bigbig or smallsmall, not ${LAMMPS_SIZES}")
endif()

add_library(lammps_host INTERFACE)
target_include_directories(lammps_host SYSTEM INTERFACE "${lammps_headers}")
target_compile_definitions(lammps_host INTERFACE LAMMPS_${sizes})
if(APPLE)
  target_link_options(lammps_host INTERFACE LINKER:-undefined,dynamic_lookup)
endif()
include(LammpsMpi)
message(STATUS "Host: LAMMPS ${lammps_version}, ${sizes}, ${lammps_mpi} (${lammps_headers})")

# For tools/setup, which puts this lmp and its mpirun on PATH.
set(SECTION_HOST_PROGRAM "${lammps_program}" CACHE INTERNAL "")
set(SECTION_HOST_LIBRARIES "${lammps_libraries}" CACHE INTERNAL "")
set(SECTION_HOST_LAUNCHER "${lammps_launcher}" CACHE INTERNAL "")
