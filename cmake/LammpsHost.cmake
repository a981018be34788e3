# Defines `lammps_host`: the headers, definitions and MPI of the LAMMPS that loads the plugin.
set(LAMMPS_HEADER_DIR "" CACHE PATH "Folder that holds LAMMPS's pair.h")
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
add_library(lammps_host INTERFACE)
target_include_directories(lammps_host SYSTEM INTERFACE ${LAMMPS_HEADER_DIR})
target_compile_definitions(lammps_host INTERFACE LAMMPS_SMALLBIG)
target_link_libraries(lammps_host INTERFACE MPI::MPI_CXX)
