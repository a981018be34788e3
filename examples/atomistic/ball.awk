# Writes a data file of one ball, whose centre lies `height` along z.
# `fill` is centre (one atom of type 2), even, even-shell, fcc or c60. The others take `radius`,
# `density` and `seed`, which turns the ball at random.

function add(x, y, z) { n++; X[n] = x; Y[n] = y; Z[n] = z }

# A Fibonacci spiral.
function shell(r, count,    i, z, s) {
  for (i = 0; i < count; i++) {
    z = 1 - (2 * i + 1) / count; s = sqrt(1 - z * z)
    add(r * s * cos(2.399963 * i + n0), r * z, r * s * sin(2.399963 * i + n0))
  }
  n0 = n
}

# Two Gauss radii in each layer.
function even(    layers, thickness, layer, side, r) {
  layers = int(radius * density ^ (1 / 3) / 0.9) + 1; thickness = radius / layers
  for (layer = 0; layer < layers; layer++)
    for (side = -1; side < 2; side += 2) {
      r = thickness * (layer + 0.5 + side / sqrt(12))
      shell(r, int(2 * pi * r * r * thickness * density + 0.5))
    }
}

function fcc(    half, cells, a, b, c, i, j, k, x, y, z) {
  half = (4 / density) ^ (1 / 3) / 2; cells = int(radius / half) + 2
  a = 2 * rand(); b = rand(); c = rand()
  for (i = -cells; i <= cells; i++) for (j = -cells; j <= cells; j++) for (k = -cells; k <= cells; k++) {
    x = half * (i + a); y = half * (j + b); z = half * (k + c)
    if ((i + j + k) % 2 == 0 && x * x + y * y + z * z < radius * radius) add(x, y, z)
  }
}

# The corners of a truncated icosahedron.
function c60(    g, scale, row, a, b, c, x, y, z) {
  g = (1 + sqrt(5)) / 2; scale = radius / sqrt(1 + 9 * g * g)
  for (row = 0; row < 3; row++)
    for (a = row ? -1 : 1; a < 2; a += 2) for (b = -1; b < 2; b += 2) for (c = -1; c < 2; c += 2) {
      x = a * scale * (row == 2 ? g : row)
      y = b * scale * (row == 2 ? 2 : row ? 2 + g : 1)
      z = c * scale * (row == 2 ? 2 * g + 1 : row ? 2 * g : 3 * g)
      add(x, y, z); add(y, z, x); add(z, x, y)
    }
}

function turn(U, V, angle,    i, u) {
  for (i = 1; i <= n; i++) {
    u = U[i]; U[i] = u * cos(angle) - V[i] * sin(angle); V[i] = u * sin(angle) + V[i] * cos(angle)
  }
}

BEGIN {
  pi = 4 * atan2(1, 1); srand(seed)
  if (fill == "centre") add(0, 0, 0)
  else if (fill == "even") even()
  else if (fill == "even-shell") shell(radius, int(4 * pi * radius * radius * density + 0.5))
  else if (fill == "fcc") fcc()
  else c60()
  if (seed) {
    up = 2 * rand() - 1
    turn(X, Y, 2 * pi * rand()); turn(Y, Z, atan2(sqrt(1 - up * up), up)); turn(X, Y, 2 * pi * rand())
  }
  type = fill == "centre" ? 2 : 1
  printf "A ball\n\n%d atoms\n%d atom types\n", n, type
  printf "%g %g xlo xhi\n%g %g ylo yhi\n", -2 * radius, 2 * radius, -2 * radius, 2 * radius
  printf "0 %g zlo zhi\n\nAtoms\n\n", 3 * height
  for (i = 1; i <= n; i++) printf "%d 1 %d %.10g %.10g %.10g\n", i, type, X[i], Y[i], Z[i] + height
}
