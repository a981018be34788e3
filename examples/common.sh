#!/usr/bin/env bash
# Sourced by every example's run script. It puts lmp and section on PATH, sets `here` to the
# example's folder, moves into "$here/out", and defines `deck` and `plot`.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[1]}")" && pwd)
examples=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

if [[ -x $examples/../tools/setup && -d $examples/../src/libsection ]]; then
  "$examples/../tools/setup"
  # shellcheck source=/dev/null
  source "$examples/../build/env.sh"
fi
for tool in lmp section; do
  if ! command -v "$tool" >/dev/null; then
    echo "$0: $tool is not on PATH. Add the folder that holds it, and run this again" >&2
    exit 1
  fi
done
mkdir -p "$here/out"
cd "$here/out"

# deck NAME FILE [ARGUMENTS]: runs LAMMPS on FILE and keeps all it says in NAME.log. Shows its
# warnings and the lines that the deck prints after "> ", and the end of the log if it fails.
deck() {
  local name=$1 file=$2 line
  shift 2
  if ! lmp -in "$file" -log none -nonbuf "$@" 2>&1 | tee "$name.log" |
    while IFS= read -r line; do
      case $line in
        "> "*) echo "${line#> }" ;;
        WARNING*) echo "$line" ;;
      esac
    done; then
    tail -n 5 "$name.log" >&2
    echo "$0: LAMMPS failed; its output is in $PWD/$name.log" >&2
    exit 1
  fi
}

# plot SCRIPT [ARGUMENTS]: runs a Python script that draws, or says why it cannot.
plot() {
  if python3 -c 'import matplotlib, numpy' 2>/dev/null; then
    python3 -B "$@"
  else
    echo "The plots were skipped: they need python3 with matplotlib. The data is in $PWD"
  fi
}
