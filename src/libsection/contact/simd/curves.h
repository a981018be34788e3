/* Pieces, one per lane: loading them, placing sections on them, and returning their gradient. */
#ifndef SECTION_CURVES_H
#define SECTION_CURVES_H

/* Keeps the speed from vanishing where a chain folds flat; a share of the bond, squared. */
#define LEAST_SPEED_SQUARED 1e-20

/* c(t) = bead + t heading + (t^2 + 1/4) bend */
typedef struct {
  vector bead, before, after, heading, bend;
  lanes start, before_length, after_length;
} curve;

INLINE curve load_curve(const sx_piece *pieces, const int index[LANES])
{
  const double *row[LANES];
  for (int lane = 0; lane < LANES; lane++) row[lane] = (const double *)(pieces + index[lane]);
  lanes bead[4], before[4], after[4];
  load_rows(row, 0, bead);
  load_rows(row, 4, before);
  load_rows(row, 8, after);
  curve loaded;
  loaded.bead = (vector){bead[0], bead[1], bead[2]};
  loaded.before = (vector){before[0], before[1], before[2]};
  loaded.after = (vector){after[0], after[1], after[2]};
  loaded.heading = scaled(all(0.5), plus(loaded.before, loaded.after));
  loaded.bend = minus(loaded.after, loaded.heading);
  loaded.start = bead[3];
  loaded.before_length = before[3];
  loaded.after_length = after[3];
  return loaded;
}

typedef struct {
  vector bead, before, after;
} curve_gradient;

INLINE void add_gradient(sx_gradient *gradient, const int index[LANES], const curve_gradient *sum,
                         lanes energy)
{
  double *row[LANES];
  for (int lane = 0; lane < LANES; lane++) row[lane] = (double *)(gradient + index[lane]);
  add_rows(row, 0, (lanes[]){sum->bead.x, sum->bead.y, sum->bead.z, energy});
  add_rows(row, 4, (lanes[]){sum->before.x, sum->before.y, sum->before.z, all(0)});
  add_rows(row, 8, (lanes[]){sum->after.x, sum->after.y, sum->after.z, all(0)});
}

/* The piece that carries the sections, seen from the other's bead. Position and speed are
 * polynomials in t, and the gradient is gathered by their coefficients. */
typedef struct {
  vector position[3];
  lanes speed[3];
} carrier;

INLINE carrier carrier_of(const curve *source, vector origin)
{
  const lanes before = source->before_length, after = source->after_length;
  const lanes middle =
      root(dot(source->heading, source->heading) + LEAST_SPEED_SQUARED * after * after);
  return (carrier){
      {moved(minus(source->bead, origin), all(0.25), source->bend), source->heading, source->bend},
      {middle, after - before, 2 * (before + after) - 4 * middle}};
}

INLINE vector position_at(const carrier *line, lanes t)
{
  return moved(line->position[0], t, moved(line->position[1], t, line->position[2]));
}

INLINE lanes speed_at(const carrier *line, lanes t)
{
  return line->speed[0] + t * (line->speed[1] + t * line->speed[2]);
}

INLINE void gather_section(carrier *slope, lanes t, vector by_position, lanes by_speed)
{
  const lanes square = t * t;
  slope->position[0] = plus(slope->position[0], by_position);
  slope->position[1] = moved(slope->position[1], t, by_position);
  slope->position[2] = moved(slope->position[2], square, by_position);
  slope->speed[0] += by_speed;
  slope->speed[1] += t * by_speed;
  slope->speed[2] += square * by_speed;
}

INLINE curve_gradient carrier_gradient(const curve *source, const carrier *line,
                                       const carrier *slope)
{
  const lanes before = source->before_length, after = source->after_length;
  const lanes inverse = 1 / (before * after * line->speed[0]);
  const lanes by_middle = (slope->speed[0] - 4 * slope->speed[2]) * inverse * before * after;
  const lanes by_before = (2 * slope->speed[2] - slope->speed[1]) * inverse * after;
  const lanes by_after = (2 * slope->speed[2] + slope->speed[1]) * inverse * before;
  const vector heading = scaled(all(0.5), moved(slope->position[1], by_middle, source->heading));
  const vector bend = scaled(all(0.5), moved(slope->position[2], all(0.25), slope->position[0]));
  return (curve_gradient){slope->position[0],
                          moved(minus(heading, bend), by_before * line->speed[0], source->before),
                          moved(plus(heading, bend), by_after * line->speed[0], source->after)};
}

#endif
