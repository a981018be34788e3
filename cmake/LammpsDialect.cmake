# Makes the plugin pass strings and format arguments as its LAMMPS takes them. Sets
# `lammps_dialect`, and `lammps_shared_library` if there is one.

# Sets `error_symbol` to the mangled name of Error::_all, whose arguments show both conventions.
# It is there even where lmp may not run.
function(read_error_symbol)
  set(folders "${lammps_prefix}/lib*" "${lammps_prefix}/lib/*" "${lammps_prefix}/build*")
  if(lammps_program)
    get_filename_component(program "${lammps_program}" REALPATH)
    get_filename_component(beside "${program}" DIRECTORY)
    set(folders "${beside}" "${beside}/../lib*" "${beside}/../lib/*")
  endif()
  set(shared "")
  foreach(folder IN LISTS folders)
    if(NOT shared)
      file(GLOB shared "${folder}/liblammps*.so")
    endif()
  endforeach()
  if(shared)
    list(GET shared 0 shared)
    set(lammps_shared_library "${shared}" PARENT_SCOPE)
  endif()
  foreach(file "${program}" "${shared}")
    if(NOT symbol AND EXISTS "${file}")
      file(STRINGS "${file}" symbol REGEX "^_ZN9LAMMPS_NS5Error4_allE" LIMIT_COUNT 1)
    endif()
  endforeach()
  set(error_symbol "${symbol}" PARENT_SCOPE)
endfunction()

# Stops unless the compiler has std::format, and warns if it is not the one that built LAMMPS.
function(require_std_format)
  include(CheckCXXSourceCompiles)
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_REQUIRED_QUIET ON)
  unset(SECTION_STD_FORMAT CACHE)
  check_cxx_source_compiles("#include <format>
    int main() { return __cpp_lib_format < 201907L; }" SECTION_STD_FORMAT)
  set(theirs "GCC 13 or later")
  if(lammps_help MATCHES "Compiler: ([^\n]*) with OpenMP")
    set(theirs "${CMAKE_MATCH_1}")
  endif()
  set(ours "${CMAKE_CXX_COMPILER} (${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION})")
  set(remedy "Give -D CMAKE_CXX_COMPILER=<the compiler that built LAMMPS: ${theirs}> "
      "to tools/setup, or to cmake in a new build folder.")
  string(REGEX MATCH "^[0-9]+" major "${CMAKE_CXX_COMPILER_VERSION}")
  if(NOT SECTION_STD_FORMAT)
    message(FATAL_ERROR "This LAMMPS was built as C++20 with std::format, which ${ours} lacks. "
            ${remedy})
  elseif(theirs MATCHES "^GNU" AND NOT theirs MATCHES "^GNU C\\+\\+ ${major}\\.")
    message(WARNING "This LAMMPS uses std::format, whose binary interface may differ in ${ours}. "
            ${remedy})
  endif()
endfunction()

read_error_symbol()

# The format library decides, not the standard: a C++20 LAMMPS from GCC 12 still has {fmt}, which
# our compiler might pass over in C++20.
set(lammps_dialect "C++17")
if(error_symbol MATCHES "St17basic_format_args" OR lammps_help MATCHES "with std::format")
  require_std_format()
  target_compile_features(lammps_host INTERFACE cxx_std_20)
  set(lammps_dialect "C++20")
endif()

if(error_symbol MATCHES "_allERKSs")
  target_compile_definitions(lammps_host INTERFACE _GLIBCXX_USE_CXX11_ABI=0)
  string(APPEND lammps_dialect " with the old string ABI")
endif()
