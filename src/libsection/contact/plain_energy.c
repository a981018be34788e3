/* The numbers are those of docs/kernel.md. On purpose, this shares no geometry with the kernel. */
#include "contact/plain_energy.h"

#include "numerics/vector.h"

typedef struct {
  sx_vector bead, a, b; /* the bonds before and after */
} piece;

/* (1) */
static sx_vector position(piece p, double t)
{
  const double back = (t - 0.5) * (t - 0.5) / 2, ahead = (t + 0.5) * (t + 0.5) / 2;
  return sx_add_scaled(sx_add_scaled(p.bead, -back, p.a), ahead, p.b);
}

static sx_vector tangent(piece p, double t)
{
  return sx_add_scaled(sx_scale(0.5 - t, p.a), 0.5 + t, p.b);
}

/* (3) */
static double speed(piece p, double t)
{
  return sx_norm(p.a) * t * (2 * t - 1) + sx_norm(tangent(p, 0)) * (1 - 4 * t * t) +
         sx_norm(p.b) * t * (2 * t + 1);
}

static double step(double x)
{
  return x <= -1 ? 0 : x >= 1 ? 1 : 0.5 + (15 * x - 10 * pow(x, 3) + 3 * pow(x, 5)) / 16;
}

/* (9): of a point that is `apart` from a line along `along`. */
static void find_gaps(const sx_interaction *with, sx_vector apart, sx_vector along, double gap[2])
{
  const double *touch = with->law->touch;
  const sx_vector unit = sx_unit(along);
  gap[0] = sx_norm(sx_normal_part(apart, unit)) - touch[0];
  gap[1] = -touch[1];
  if (with->law->family == SX_ROUND) return;
  const sx_vector height = sx_unit(sx_normal_part(sx_vector_of(with->axis), unit));
  gap[0] = fabs(sx_dot(apart, sx_cross(height, unit))) - touch[0];
  gap[1] = fabs(sx_dot(apart, height)) - touch[1];
}

/* The table of round sections: the energy per length, or the moment. See fibre_law.h. */
static double round_table(const sx_fibre_law *law, double gap, int moment)
{
  const int per_octave = 1 << SX_ROUND_OCTAVE_BITS;
  const double place = gap * (gap + 2 * law->touch[0]) * law->scale;
  if (place >= law->last) return 0;
  int octave;
  const double fraction = 2 * frexp(place, &octave) - 1;
  const int cell = place < 1 ? -1 : (octave - 1) * per_octave + (int)(fraction * per_octave);
  const double *cubic = law->side + (cell + 1) * SX_ROUND_CELL + 4 * moment;
  const double x = place - (cell < 0 ? 1 : sx_octave_start(cell, per_octave));
  return cubic[0] + x * (cubic[1] + x * (cubic[2] + x * cubic[3]));
}

/* The table of rectangles, by bicubic Hermite interpolation. */
static double rect_table(const sx_fibre_law *law, const double gap[2])
{
  if (fmax(gap[0], gap[1]) >= law->cutoff) return 0;
  int cell[2] = {0, 0};
  double weight[2][2][2]; /* by gap, end of the cell, and value or slope */
  for (int side = 0; side < 2; side++) {
    double knot[SX_MOST_KNOTS];
    const int count = sx_octave_axis_knots(&law->axis[side], knot);
    while (cell[side] < count - 2 && knot[cell[side] + 1] <= gap[side]) cell[side]++;
    const double width = knot[cell[side] + 1] - knot[cell[side]];
    const double t = (gap[side] - knot[cell[side]]) / width, s = 1 - t;
    weight[side][0][0] = s * s * (1 + 2 * t), weight[side][0][1] = width * t * s * s;
    weight[side][1][0] = t * t * (1 + 2 * s), weight[side][1][1] = -width * t * t * s;
  }
  double sum = 0;
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < 2; j++)
      for (int k = 0; k < SX_RECT_NODE; k++)
        sum += weight[0][i][k % 2] * weight[1][j][k / 2] *
               law->side[((cell[0] + i) * law->row_nodes + cell[1] + j) * SX_RECT_NODE + k];
  return sum;
}

/* The end table, and its slope by the offset. */
static sx_spline_point end_table(const sx_fibre_law *law, const double gap[2], double offset)
{
  if (offset >= law->cutoff) return (sx_spline_point){0};
  const sx_spline_basis basis[SX_AXES] = {sx_spline_locate(&law->end, 0, gap[0]),
                                          sx_spline_locate(&law->end, 1, gap[1]),
                                          sx_spline_locate(&law->end, 2, offset)};
  return sx_spline_evaluate(&law->end, &basis[0], &basis[1], &basis[2]);
}

/* The energy per length of a section at `point`, from an inner piece. */
static double side_energy(const sx_interaction *with, sx_vector point, piece target, double blend)
{
  const sx_vector apart = sx_minus(point, target.bead);
  const double a = sx_norm(target.a), b = sx_norm(target.b);
  const double to_start = -a / 2 - sx_dot(apart, target.a) / a; /* (4) */
  const double to_end = b / 2 - sx_dot(apart, target.b) / b;
  const double share = step(to_end / (blend * b)) - step(to_start / (blend * a)); /* (5) */
  if (share == 0) return 0;

  const double span = (a + b) * (2 + sx_dot(target.a, target.b) / (a * b)) / 6; /* (6) */
  const double opening = (to_end - to_start) / span, lead = -(to_start + to_end) / (2 * span);
  const double damped = 5 / (1 + 4 * opening * opening); /* (7) */
  const double thinning = opening * damped * (3 + damped) / 4;
  const double wanted = fabs(lead * thinning),
               excess = fmin(fmax(wanted - 0.5, 0), blend); /* (8) */
  const double foot =
      copysign(fmin(wanted, 0.5) + excess - excess * excess / (2 * blend), lead * thinning);

  double gap[2];
  find_gaps(with, sx_minus(point, position(target, foot)), tangent(target, foot), gap);
  const double per_length =
      with->law->family == SX_RECTANGULAR /* (10) */
          ? rect_table(with->law, gap)
          : round_table(with->law, gap[0], 0) + (1 - thinning) * round_table(with->law, gap[0], 1);
  return share * thinning * per_length; /* (11) */
}

/* The same from an end piece, for a section that stands for the stretch `extent`. */
static double end_energy(const sx_interaction *with, sx_vector point, sx_vector extent,
                         piece target, double blend, bool own)
{
  const sx_fibre_law *law = with->law;
  const sx_vector apart = sx_minus(point, target.bead), inwards = sx_unit(target.b);
  double gap[2];
  find_gaps(with, apart, inwards, gap);
  if (fmax(gap[0], gap[1]) >= law->cutoff) return 0;

  const double bond = sx_norm(target.b), depth = sx_dot(apart, inwards); /* (12) */
  const double spread =
      hypot(sx_dot(extent, inwards), SX_LEAST_SPREAD * sx_norm(sx_normal_part(extent, inwards))) /
      2;
  const double behind_face = fmin(fmax((depth + spread) / (2 * spread), 0), 1); /* (13) */
  const double endless =
      -2 * end_table(law, gap, 0).slope[2] * (behind_face - step((depth / bond - 0.5) / blend));
  const double tails = (end_table(law, gap, fabs(depth + spread)).value - /* (14) */
                        end_table(law, gap, fabs(depth - spread)).value) /
                       (2 * spread);
  double inside = own ? step(4 * depth / bond - 1) : 0; /* (15) */
  for (int side = 0; side < (law->gap_count > 1 ? 2 : 1); side++)
    inside *= step(-8 * gap[side] / law->touch[side] - 1);
  return (1 - inside) * (endless + tails); /* (16) */
}

/* (17) */
double sx_plain_energy(const sx_interaction *interaction, const sx_piece *pieces, sx_pair pair)
{
  const sx_piece *stored[2] = {&pieces[pair.first], &pieces[sx_pair_second(pair)]};
  piece both[2];
  for (int i = 0; i < 2; i++)
    both[i] = (piece){sx_vector_of(stored[i]->bead), sx_vector_of(stored[i]->before),
                      sx_vector_of(stored[i]->after)};
  double sum = 0;
  for (int from = 0; from < 2; from++) {
    const piece source = both[from], target = both[1 - from];
    const double blend = fmin(0.25, 1.5 / interaction->sections[1 - from]);
    const bool half = sx_piece_is_end(stored[from]); /* (2) */
    const int count = half ? (interaction->sections[from] + 1) / 2 : interaction->sections[from];
    const double start = half ? 0 : -0.5, width = (0.5 - start) / count;
    for (int n = 0; n < count; n++) {
      const double t = start + (n + 0.5) * width;
      const double per_length =
          sx_piece_is_end(stored[1 - from])
              ? end_energy(interaction, position(source, t), sx_scale(width, tangent(source, t)),
                           target, blend, pair.second & SX_OWN_END)
              : side_energy(interaction, position(source, t), target, blend);
      sum += interaction->law->share[from] * width * speed(source, t) * per_length;
    }
  }
  for (int i = 0; interaction->rest && i < 2; i++) /* (24) */
    sum *= interaction->rest[stored[i] - pieces] / (sx_norm(both[i].a) + sx_norm(both[i].b));
  return interaction->strength * sum;
}
