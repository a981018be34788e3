# shellcheck shell=bash disable=SC2034,SC2054
# A solid cylinder of Lennard-Jones atoms. Copy this file for a material of your own.

units=lj
shape=(--radius=5) # as `section build` takes it
density=1
diameter=10 # the thickness
spacing=10  # between beads; the fibres are a few spacings long
lattice=(--radius=5 --density=1 --fill=fcc) # the real atoms, as `section atomize` takes them

# A particle of the same density: its shape as `section table` names it, and its real atoms.
ball=sphere ball_radius=3 ball_lattice=fcc

# The potential between atoms, twice: for `section table`, and as a deck. They must agree.
sigma=1
cut=3
potential=(--lj=1,1 --cut="$cut" --shift)
potential_deck=in.lj

# The gaps of a sweep. The first must lie inside the rest gap.
first_gap=0.5 stride=0.05 steps=40

refine=3        # how many times closer the even atoms are than the real ones; the cost goes as refine^6
orientations=64 # how many lattices are averaged
