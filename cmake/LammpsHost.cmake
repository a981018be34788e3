# Finds the LAMMPS that will load the plugin. Defines `lammps_host` (its headers, integer sizes, MPI
# and C++ dialect), `lammps_version` and `lammps_is_wheel`. docs/install.md and docs/hosts.md
# describe the options.
set(LAMMPS_SOURCE_DIR "" CACHE PATH "A LAMMPS source tree, or its src folder")
set(LAMMPS_ROOT "" CACHE PATH "The prefix of an installed LAMMPS")
set(LAMMPS_EXECUTABLE "" CACHE FILEPATH "The lmp that will load the plugin; found if empty")
set(LAMMPS_SIZES "" CACHE STRING "smallbig or bigbig; as LAMMPS reports if empty")
set(BUILD_MPI "" CACHE STRING "Whether LAMMPS was built with MPI; as it reports if empty")
set(LAMMPS_PIP "" CACHE STRING "A pip that may fetch the headers which this LAMMPS lacks")

set(oldest_lammps "2 Aug 2023")
set(months Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec)
set(date_pattern "[0-9]+ [A-Za-z]+ [0-9]+")
set(stand_ins "${CMAKE_CURRENT_LIST_DIR}/stand-ins")

# Turns "2 Aug 2023" into 2023.8.2, which CMake and pip can compare.
function(dotted_version date result)
  string(REGEX MATCH "([0-9]+) ([A-Za-z][a-z][a-z])[a-z]* ([0-9]+)" ignored "${date}")
  list(FIND months "${CMAKE_MATCH_2}" month)
  math(EXPR month "${month} + 1")
  set(${result} "${CMAKE_MATCH_3}.${month}.${CMAKE_MATCH_1}" PARENT_SCOPE)
endfunction()

# Stops if `date` is before the oldest release that the styles are tested on.
function(refuse_if_too_old date place)
  dotted_version("${date}" found)
  dotted_version("${oldest_lammps}" oldest)
  if(found VERSION_LESS oldest)
    message(FATAL_ERROR "${place} is LAMMPS ${date}, but the oldest supported release is "
            "${oldest_lammps}. Use a newer LAMMPS; tools/setup --wheel installs one.")
  endif()
endfunction()

# Sets `help` to the output of `program -h`, and `help_version` to the date in it.
function(read_help program)
  execute_process(
    COMMAND ${CMAKE_COMMAND} -E env --unset=LAMMPS_PLUGIN_PATH
            "LD_LIBRARY_PATH=${lammps_libraries}:$ENV{LD_LIBRARY_PATH}" "${program}" -h
    OUTPUT_VARIABLE help ERROR_QUIET TIMEOUT 30)
  string(REGEX MATCH "Simulator - (${date_pattern})" ignored "${help}")
  set(help_version "${CMAKE_MATCH_1}" PARENT_SCOPE)
  set(help "${help}" PARENT_SCOPE)
endfunction()

# Unpacks the wheel that meets `requirement` in the build folder, once, and sets `fetched` to it.
function(fetch_wheel requirement)
  string(MAKE_C_IDENTIFIER "${requirement}" name)
  set(folder "${PROJECT_BINARY_DIR}/fetched/${name}")
  if(NOT EXISTS "${folder}")
    message(STATUS "Fetching ${requirement} with pip")
    file(REMOVE_RECURSE "${folder}.new")
    execute_process(
      COMMAND "${LAMMPS_PIP}" install --quiet --no-deps --no-compile --only-binary=:all:
              --target "${folder}.new" "${requirement}"
      RESULT_VARIABLE failure OUTPUT_VARIABLE says ERROR_VARIABLE says)
    if(failure)
      message(FATAL_ERROR "${LAMMPS_PIP} could not fetch ${requirement} (${failure}). ${ARGN}\n"
              "${says}")
    endif()
    file(RENAME "${folder}.new" "${folder}")
  endif()
  set(fetched "${folder}" PARENT_SCOPE)
endfunction()

# Sets `lammps_headers` to the folder that holds pair.h, if there is one, and `searched` to the
# prefix that the options or PATH lead to.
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
  elseif(LAMMPS_HEADER_DIR) # the name in LAMMPS's own plugin examples
    set(prefix "${LAMMPS_HEADER_DIR}")
  elseif(LAMMPS_ROOT)
    set(prefix "${LAMMPS_ROOT}")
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
  set(searched "${prefix}" PARENT_SCOPE)
  foreach(place IN LISTS places)
    if(EXISTS "${place}/pair.h" AND EXISTS "${place}/lmptype.h")
      get_filename_component(place "${place}" ABSOLUTE)
      set(lammps_headers "${place}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# Sets `lammps_headers` for a LAMMPS that installs none, such as conda's, from PyPI's wheel of the
# same release.
function(borrow_lammps_headers)
  set(lammps_libraries "${searched}/lib:${searched}/lib64")
  set(program "${named_program}")
  if(NOT program)
    set(program "${searched}/bin/lmp")
  endif()
  if(searched AND NOT (LAMMPS_SOURCE_DIR OR LAMMPS_HEADER_DIR))
    read_help("${program}")
  endif()
  if(NOT help_version)
    if(searched)
      set(where " under ${searched}")
    endif()
    message(FATAL_ERROR "Found no LAMMPS headers${where}. Give -D LAMMPS_SOURCE_DIR=<source tree>, "
            "or -D LAMMPS_ROOT=<prefix> for an installed one. "
            "With no LAMMPS at all, run tools/setup or give -D SECTION_PLUGIN=off.")
  endif()
  refuse_if_too_old("${help_version}" "${program}")

  string(REGEX MATCH "Simulator - ${date_pattern}( - [^\n]*)?" ignored "${help}")
  set(state "${CMAKE_MATCH_1}")
  set(cause "${program} is LAMMPS ${help_version}${state}, installed without its C++ headers.")
  set(remedy "Add -D LAMMPS_SOURCE_DIR=<the source tree of that version>")
  set(update 0)
  if(state MATCHES "Update ([0-9]+)")
    set(update ${CMAKE_MATCH_1})
  elseif(state) # between two releases, so no wheel has its classes
    message(FATAL_ERROR "${cause} ${remedy}.")
  endif()
  if(NOT LAMMPS_PIP)
    message(FATAL_ERROR "${cause} ${remedy}, or -D LAMMPS_PIP=pip to take them from PyPI's wheel.")
  endif()
  dotted_version("${help_version}" release)
  math(EXPR next_update "${update} + 1")
  fetch_wheel("lammps>=${release},<${release}.${next_update}" "${cause} ${remedy}.")
  set(lammps_headers "${fetched}/lammps/include/lammps" PARENT_SCOPE)
  set(named_program "${program}" PARENT_SCOPE)
endfunction()

# Sets `lammps_version`, as in "4 Feb 2025", and `lammps_facts`, text that names its build options.
function(read_lammps_files)
  if(EXISTS "${lammps_headers}/version.h")
    file(STRINGS "${lammps_headers}/version.h" line REGEX "define LAMMPS_VERSION")
    string(REGEX MATCH "${date_pattern}" version "${line}")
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
      math(EXPR month "${CMAKE_MATCH_2} - 1")
      list(GET months ${month} month)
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
  set(programs "${named_program}")
  if(NOT programs)
    file(GLOB programs "${lammps_prefix}/bin/lmp*" "${lammps_prefix}/build*/lmp"
         "${lammps_prefix}/build*/lmp_*" "${lammps_prefix}/src/lmp_*")
    list(APPEND programs "${SECTION_LMP_ON_PATH}")
  endif()
  foreach(program IN LISTS programs)
    read_help("${program}")
    if(help_version STREQUAL lammps_version)
      set(lammps_program "${program}" PARENT_SCOPE)
      set(lammps_help "${help}" PARENT_SCOPE)
      return()
    elseif(help_version AND named_program)
      message(FATAL_ERROR "${program} is LAMMPS ${help_version}, but ${lammps_headers} holds "
              "${lammps_version}. Give the source tree that it was built from.")
    endif()
  endforeach()
  set(lammps_program "${named_program}" PARENT_SCOPE)
  message(STATUS "No lmp of version ${lammps_version} answers: check the line Host below")
endfunction()

# Updates of a stable release may change its classes, and the loader sees only some such changes.
function(compare_updates)
  if(EXISTS "${lammps_headers}/version.h")
    file(STRINGS "${lammps_headers}/version.h" stamp REGEX "define LAMMPS_UPDATE")
  else()
    file(GLOB stamp "${lammps_headers}/../../../lammps-*.dist-info")
    if(NOT stamp MATCHES "lammps-[0-9]+\\.[0-9]+\\.[0-9]+\\.([0-9]+)[^/]*$")
      return()
    endif()
    set(stamp "Update ${CMAKE_MATCH_1}")
  endif()
  string(REGEX MATCH "Update [0-9]+" ours "${stamp} Update 0")
  string(REGEX MATCH "Simulator - [^\n]*" banner "${lammps_help}")
  string(REGEX MATCH "Update [0-9]+" theirs "${banner} Update 0")
  if(lammps_help AND NOT ours STREQUAL theirs)
    message(WARNING "${lammps_program} is ${theirs} of ${lammps_version}, but the headers are of "
            "${ours}. Should the plugin be refused or crash, give -D LAMMPS_SOURCE_DIR=<the "
            "sources of ${theirs}>.")
  endif()
endfunction()

set(named_program "${LAMMPS_EXECUTABLE}")
if(NOT named_program AND LAMMPS_ROOT AND (LAMMPS_SOURCE_DIR OR LAMMPS_HEADER_DIR))
  set(named_program "${LAMMPS_ROOT}/bin/lmp")
endif()
find_lammps_headers()
if(NOT lammps_headers)
  borrow_lammps_headers()
endif()
if(EXISTS "${lammps_headers}/version.h")
  get_filename_component(lammps_prefix "${lammps_headers}/.." ABSOLUTE)
else()
  get_filename_component(lammps_prefix "${lammps_headers}/../.." ABSOLUTE)
endif()
read_lammps_files()
refuse_if_too_old("${lammps_version}" "${lammps_prefix}")

# PyPI's LAMMPS lies in <environment>/lib/python3.x/site-packages. It may only lend its headers.
get_filename_component(python_prefix "${lammps_prefix}/../../../.." ABSOLUTE)
get_filename_component(program_folder "${named_program}" DIRECTORY)
if(EXISTS "${lammps_prefix}/executable.py" AND (NOT named_program
   OR program_folder STREQUAL "${python_prefix}/bin" OR program_folder STREQUAL lammps_prefix))
  set(lammps_is_wheel TRUE)
  set(lammps_program "${lammps_prefix}/lmp")
  set(lammps_libraries "${python_prefix}/lib")
else()
  if(EXISTS "${lammps_prefix}/executable.py")
    set(lammps_facts "")
  endif()
  if(program_folder MATCHES "^(.*)/bin$")
    set(lammps_prefix "${CMAKE_MATCH_1}")
  endif()
  set(lammps_libraries "${lammps_prefix}/lib:${lammps_prefix}/lib64")
  ask_lammps_program()
  compare_updates()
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
# An option of 2 Aug 2023 that moves the members of class Error.
if("${lammps_help}${lammps_facts}" MATCHES "LAMMPS_EXCEPTIONS")
  target_compile_definitions(lammps_host INTERFACE LAMMPS_EXCEPTIONS)
endif()
if(NOT EXISTS "${lammps_headers}/safe_pointers.h")
  target_include_directories(lammps_host SYSTEM INTERFACE "${stand_ins}/uninstalled")
endif()
if(APPLE)
  target_link_options(lammps_host INTERFACE LINKER:-undefined,dynamic_lookup)
endif()
include(LammpsMpi)
include(LammpsDialect)
message(STATUS "Host: LAMMPS ${lammps_version}, ${sizes}, ${lammps_mpi}, ${lammps_dialect} "
        "(${lammps_headers})")

# For tools/setup, which puts this lmp and its mpirun on PATH, and its module on Python's.
if(lammps_is_wheel)
  set(modules "${lammps_prefix}")
elseif(lammps_shared_library AND NOT EXISTS "${lammps_prefix}/conda-meta")
  # conda's libraries would hide the system's from every program, and its own Python finds them.
  file(GLOB modules "${lammps_prefix}/lib*/python*/*-packages/lammps"
       "${lammps_headers}/../python/lammps")
endif()
set(module "")
set(module_libraries "")
if(modules)
  list(GET modules 0 module)
  get_filename_component(module_libraries "${lammps_shared_library}" DIRECTORY)
  if(lammps_is_wheel)
    set(module_libraries "${lammps_libraries}")
  endif()
endif()
set(SECTION_HOST_PROGRAM "${lammps_program}" CACHE INTERNAL "")
set(SECTION_HOST_LIBRARIES "${lammps_libraries}" CACHE INTERNAL "")
set(SECTION_HOST_LAUNCHER "${lammps_launcher}" CACHE INTERNAL "")
set(SECTION_HOST_MODULE "${module}" CACHE INTERNAL "")
set(SECTION_HOST_MODULE_LIBRARIES "${module_libraries}" CACHE INTERNAL "")
