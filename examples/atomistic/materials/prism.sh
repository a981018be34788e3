# shellcheck shell=bash disable=SC2034,SC2054
# A square prism of the cylinder's atoms.

# shellcheck source=/dev/null
source "$(dirname "${BASH_SOURCE[0]}")/cylinder.sh"
shape=(--size=6,6)
diameter=6
spacing=6
lattice=(--size=6,6 --density=1 --fill=fcc)
first_gap=0.6 steps=38
