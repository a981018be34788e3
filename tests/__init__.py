"""A package, so that its folder `lammps` cannot hide the module of that name."""
