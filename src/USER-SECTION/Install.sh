#!/bin/sh
# LAMMPS's traditional make calls this with 1 to install, 0 to uninstall and 2 to update.
if [ "$1" = 1 ]; then
  echo "USER-SECTION builds only with CMake: configure LAMMPS with -D PKG_USER-SECTION=on" >&2
  exit 1
fi
