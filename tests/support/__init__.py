"""What the tests share: beads, models, and ways to run LAMMPS and the command."""
