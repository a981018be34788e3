# Averages the "effective shape" lines of `section atomize` by area, and prints them as options.

{
  for (i = 4; i <= NF && $i != "density"; i++)
    if ($i ~ /^[a-z]/) name[i] = $i
    else squares[i] += $i ^ 2
  last = i - 1
}

END {
  for (i = 4; i <= last; i++)
    if (i in name) printf " --%s", name[i]
    else printf "%s%.8g", (i - 1) in name ? "=" : ",", sqrt(squares[i] / NR)
}
