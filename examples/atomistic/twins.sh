# shellcheck shell=bash disable=SC2154
# Runs a pair of fibres as sections, as atoms and as plain beads, in the current folder.
# Source this file and one from materials/, call a `place` function, then any of the models.
# Each model prints rows of gap, energy and force. Energy and force are per length if endless.

decks=$(cd "$(dirname "${BASH_SOURCE[0]}")/decks" && pwd)
task=part
degree=0.017453292519943295

# enter FOLDER: makes it and works there, with a fresh record of commands.
enter() { mkdir -p -- "$1" && cd -- "$1" && : >commands.txt; }

# place AXIS BONDS [OPTIONS]: two fibres of so many bonds, the second along AXIS from the first.
# OPTIONS are those of `section build pair`.
place() {
  axis=$1 layout=("${@:3}") kind=pair overhang=0 boundary="f f f" per=1
  length=$(calculate "$2 * $spacing")
  [[ " $* " != *" --periodic=x "* ]] || boundary="p f f" per=$length
  cp "$decks"/in.* .
}

# place_end_on_side BONDS [ANGLE]: the second fibre points at the side of the first.
place_end_on_side() {
  local angle=${2:-90}
  place y "$1" --end --angle="$angle"
  overhang=$(calculate "$diameter / 2 * (1 - cos($angle * $degree))")
}

# place_elbow BONDS [ANGLE]: two ends meet rim to rim, and the second fibre turns off by ANGLE.
place_elbow() {
  place y "$1"
  kind=elbow half_turn=$(calculate "${2:-90} / 2 * $degree")
  overhang=$(calculate "$diameter * (1 - sin($half_turn))")
}

# place_head_on BONDS: two fibres on one line, with their end faces towards each other.
place_head_on() { place_elbow "$1" 0; }

# place_ball BONDS: the material's ball lies beside the middle of one fibre.
place_ball() {
  place z "$1"
  kind=ball
}

# build_beads EXTRA_GAP
build_beads() {
  local gap common=("${shape[@]}" --spacing="$spacing" --output=beads.data)
  gap=$(calculate "$first_gap + $1")
  case $kind in
  pair)
    quietly section build pair --length="$length" --gap="$gap" --across="$axis" \
      "${layout[@]}" "${common[@]}"
    ;;
  elbow)
    local x y apart
    x=$(calculate "$length * sin($half_turn)") y=$(calculate "$length * cos($half_turn)")
    apart=$(calculate "$gap + $diameter * sin($half_turn)")
    printf '%s,%s,%s,0\n' 1 "$x" "-$y" 1 0 0 2 0 "$apart" 2 "$x" "$(calculate "$apart + $y")" >lines.csv
    quietly section build curves lines.csv "${common[@]}"
    ;;
  ball)
    printf '1,%s,0,0\n' "$(calculate "-$length / 2")" "$(calculate "$length / 2")" >lines.csv
    quietly section build curves lines.csv --one-type "${common[@]}"
    ;;
  esac
}

# build_ball FILL DENSITY [SEED]: does nothing unless a ball is placed.
build_ball() {
  [[ $kind == ball ]] || return 0
  awk -v fill="$1" -v density="$2" -v seed="${3:-0}" -v radius="$ball_radius" \
    -v height="$(calculate "$diameter / 2 + $first_gap + $ball_radius")" -f "$decks/../ball.awk" >ball.data
}

# sections [SHAPE]: our model, for the material's shape or the one given.
sections() {
  local form=("${@:-${shape[@]}}") style="section/disk $cut"
  [[ ${form[0]} != --size=* ]] || style="section/rect $cut axis 0 0 1"
  # A table is made again only when its options change.
  local options=("${potential[@]}" "${form[@]}" --density="$density" --units="$units")
  if [[ -z ${table:-} && ${tabulated:-} != "$PWD ${options[*]}" ]]; then
    quietly section table "${options[@]}" --key=PAIR --output=pair.section || return
    tabulated="$PWD ${options[*]}"
  fi
  build_beads 0 || return
  local deck=in.section
  if [[ $kind == ball ]]; then
    deck=in.ball
    local common=("${potential[@]}" --density="$density" --units="$units" --output=ball.section)
    [[ -z ${table:-} ]] || form=("${shape[@]}")
    quietly section table "${common[@]}" "${form[@]}" "--${ball}2=$ball_radius" --key=BESIDE || return
    quietly section table "${common[@]}" "--$ball=$ball_radius" --key=BALLS --append || return
    build_ball centre 0
  fi
  run_deck $deck -var style "$style" -var table "${table:-pair.section PAIR}"
}

# even_atoms REFINE: atoms spread evenly, REFINE times closer than the real ones.
even_atoms() {
  build_beads 0 || return
  atomize "${shape[@]}" --density="$density" --fill=even --refine="$1" || return
  if [[ ${ball:-} == sphere-shell ]]; then
    build_ball even-shell "$(calculate "$density * $1^2")"
  else
    build_ball even "$(calculate "$density * $1^3")"
  fi
  local weight
  weight=$(awk '/multiply epsilon by/ { print $NF }' report.txt)
  run_atoms -var weight "${weight:-1}"
}

# real_atoms COUNT: crystals or tubes, in COUNT random orientations, one sweep after another.
real_atoms() {
  build_beads 0 || return
  local seed
  : >shapes.txt
  for seed in $(seq "$1"); do
    atomize "${lattice[@]}" --seed="$seed" || return
    awk '/effective shape/' report.txt >>shapes.txt
    build_ball "${ball_lattice:-}" "$density" "$seed"
    run_atoms || return
  done
}

# counted_sections: our model, for the shape that holds as many atoms as `real_atoms` had on average.
counted_sections() {
  local counted
  counted=$(awk -f "$decks/../mean_shape.awk" shapes.txt) || return
  read -ra counted <<<"$counted"
  sections "${counted[@]}"
}

# beads SWEEP: a plain bead chain, fitted to that sweep of endless fibres side by side.
beads() {
  local fit
  fit=$(awk -v diameter="$diameter" -v spacing="$spacing" -f "$decks/../fit_beads.awk" "$1") || return
  # A bead is a ball, which reaches half a diameter past the end of the centre line.
  build_beads "$overhang" || return
  run_deck in.beads -var epsilon "${fit% *}" -var sigma "${fit#* }"
}

atomize() { quietly section atomize beads.data "$@" --output=atoms.data; }

run_atoms() {
  run_deck in.atoms -var potential "$potential_deck" -var cut "$cut" -var kind "$kind" \
    -var pairs "${pairs:-between}" "$@"
}

# With task=time, prints the CPU seconds of one step in place of a sweep.
run_deck() {
  quietly lmp -in "$@" -log none -var units "$units" -var boundary "$boundary" -var task "$task" \
    -var axis "$axis" -var gap "$first_gap" -var stride "$stride" -var steps "$steps" \
    -var per "$per" -var distance "$spacing" || return
  if [[ $task == time ]]; then
    awk '/^Loop time/ { step = $4 / $9 } /% CPU use/ { print step * $1 / 100 }' report.txt
  else
    cat sweep.txt
  fi
}

# Notes a command in commands.txt, and shows what it printed only if it fails.
quietly() {
  echo "${*@Q}" >>commands.txt
  "$@" >report.txt 2>&1 </dev/null || {
    cat report.txt >&2
    return 1
  }
}

# curvature BEND: the curvature at which the curvature times the radius is BEND.
curvature() { calculate "2 * $1 / $diameter"; }

calculate() { awk "BEGIN { printf \"%.15g\", $1 }"; }
