# Finds GSL, or names the package to install. A LAMMPS tree gets a copy of this file.
find_package(GSL 2.6)
if(NOT GSL_FOUND)
  message(FATAL_ERROR "USER-SECTION needs GSL 2.6 or later, the GNU Scientific Library, with its "
          "headers. Install libgsl-dev (Debian, Ubuntu), gsl-devel (Fedora, RHEL, SUSE) or gsl "
          "(conda, Homebrew, Spack), or load its module. If it is installed, set GSL_ROOT_DIR to "
          "its prefix.")
endif()
