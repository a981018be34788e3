# Prints EPSILON and SIGMA for chains of Lennard-Jones beads, one `spacing` apart, that have the
# rest gap and the adhesion of the sweep read: that of endless fibres side by side.

/^#/ { next }

# The force falls through zero at the bottom of the well.
force > 0 && $3 <= 0 && !found {
  travel = ($1 - gap) * force / (force - $3)
  distance = diameter + gap + travel
  adhesion = (force * travel / 2 - energy) * spacing # per bead
  found = 1
}

{ gap = $1; energy = $2; force = $3 }

# The sum of (distance / r)^power over the beads of the other chain.
function chain(power,  k, sum) {
  for (k = -3; k <= 3; k++) sum += (1 + (k * spacing / distance) ^ 2) ^ (-power / 2)
  return sum
}

END {
  if (!found) {
    print FILENAME ": the sweep misses the rest gap; change first_gap or steps" > "/dev/stderr"
    exit 1
  }
  ratio = chain(8) / (2 * chain(14)) # (sigma / distance)^6, for no force there
  printf "%.8g %.8g\n", adhesion / (4 * ratio * (chain(6) - ratio * chain(12))), distance * ratio ^ (1 / 6)
}
