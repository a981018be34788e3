# shellcheck shell=bash disable=SC2034,SC2054
# A (10,10) carbon nanotube, with the table that is shipped for it.

units=metal
shape=(--shell=6.785)
density=0.381
diameter=13.57
spacing=13.53684 # eleven rings of atoms, so that every fibre holds whole rings
lattice=(--tube=10,10)
ball=sphere-shell ball_radius=3.55 ball_lattice=c60

sigma=3.4
cut=10.2
table="CNT_10_10.section CNT_10_10"
potential=(--lj=0.00284,3.4 --switch=7.344,10.2)
potential_deck=in.carbon

first_gap=2.55 stride=0.17 steps=35

refine=3
orientations=8
