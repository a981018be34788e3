#!/usr/bin/env bash
# What bench/run's parts share: running a deck, and reading figures from what LAMMPS printed.
bench=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
launcher=()

# run_deck FILE ARGUMENTS...: keeps what LAMMPS says in the file `output`.
run_deck() {
  if ! "${launcher[@]}" lmp -in "$1" -log none "${@:2}" >output 2>&1; then
    tail -n 5 output >&2
    exit 1
  fi
}

# Sets the figures below from a run of one deck in this folder. Times are seconds a step.
# shellcheck disable=SC2034
measure() {
  run_deck "$bench/$1" "${@:2}"
  read -r step pair atoms ghosts energy reach resident < <(awk '
    /^Loop time/ { loop = $4; steps = $9; atoms = $12; energy = last }
    /^Pair +\|/ { pair = $5 }
    /^Nghost:/ { ghosts = $2 }
    /master list distance cutoff/ { reach = $NF }
    /^Maximum resident set size/ { resident = $5 * 1048576 }
    { last = $2 }
    END { printf "%g %g %d %d %g %g %.0f\n", loop / steps, pair / steps, atoms, ghosts, energy, reach, resident }' output)
}

calculate() { awk "BEGIN { printf \"%.9g\", $1 }"; }

# lower NAME VALUE: keeps the least value in the variable NAME. Other work only ever adds time.
lower() {
  printf -v "$1" '%s' "$(calculate "($2) < ${!1:-1e300} ? ($2) : ${!1:-0}")"
}

# report FORMAT FORMULA...: prints one line.
report() {
  local IFS=,
  awk "BEGIN { printf \"$1\\n\", ${*:2} }"
}
