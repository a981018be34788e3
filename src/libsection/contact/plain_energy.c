/* The numbers are those of docs/kernel.md. On purpose, this shares no geometry with the kernel. */
#include "contact/plain_energy.h"

#include "numerics/vector.h"
#include "tables/look_up_law.h"

typedef struct {
  sx_vector bead, a, b; /* the bonds before and after */
  double depth[2];      /* of the bead, behind the nearest faces */
  bool open[2];         /* it holds that face */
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

/* (5) */
static double step(double y)
{
  return y <= -1 ? 0 : y >= 1 ? 1 : 0.5 + y - y * fabs(y) / 2;
}

/* (12): from 0 at `start` to 1 a `width` later. */
static double ramp(double depth, double start, double width)
{
  const double y = fmin(fmax(2 * (depth - start) / width - 1, -1), 1);
  return 0.5 +
         (315 * y - 420 * pow(y, 3) + 378 * pow(y, 5) - 180 * pow(y, 7) + 35 * pow(y, 9)) / 256;
}

static double body_share(sx_end_zone zone, const double depth[2])
{
  return ramp(depth[0] + depth[1], 2 * zone.radius + zone.onset, zone.onset);
}

static double body_weight(sx_end_zone zone, const double depth[2])
{
  return body_share(zone, depth) *
         (ramp(depth[0], zone.radius, zone.onset) + ramp(depth[1], zone.radius, zone.onset) - 1);
}

/* (10), from a table of round sections. See round_side.h. */
static double round_table(const sx_round_table *table, double squared, double thinning)
{
  const int per_octave = 1 << SX_ROUND_OCTAVE_BITS;
  const double place = (squared - table->origin) * table->scale;
  if (place >= table->last) return 0;
  int octave;
  const double fraction = 2 * frexp(place, &octave) - 1;
  const int cell = place < 1 ? -1 : (octave - 1) * per_octave + (int)(fraction * per_octave);
  const double *cubics = table->cells + (cell + 1L) * SX_ROUND_CELL;
  const double x = place - (cell < 0 ? 1 : sx_octave_start(cell, per_octave));
  double sum = 0;
  for (int k = 0; k < 4; k++) sum += (cubics[k] + (1 - thinning) * cubics[4 + k]) * pow(x, k);
  return sum;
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
               law->rect_nodes[((cell[0] + i) * law->row_nodes + cell[1] + j) * SX_RECT_NODE + k];
  return sum;
}

/* Where a section stands beside the target. `across` is as in tables/field.h. */
typedef struct {
  double share, thinning, across[2], depth[2];
} standing;

static standing stand(const sx_interaction *with, sx_vector point, piece target, double blend)
{
  const double a = sx_norm(target.a), b = sx_norm(target.b), mean = (a + b) / 2;
  const sx_vector normal[2] = {sx_unit(target.a), sx_scale(-1, sx_unit(target.b))};
  const sx_vector joint[2] = {position(target, -0.5), position(target, 0.5)};
  standing at = {.share = -1};
  double past[2], within[2], corners = 0;
  for (int i = 0; i < 2; i++) {
    const double y = sx_dot(sx_minus(point, joint[i]), normal[i]),
                 ease = with->law->spacing;                           /* (4) */
    at.share += target.open[i] ? 1 : step(y / (blend * (i ? b : a))); /* (5) */
    past[i] = !target.open[i] || y > 0 ? 0
              : -y < ease              ? y * y / (2 * ease)
                                       : -y - ease / 2; /* (11) */
  }
  for (int i = 0; i < 2; i++) point = sx_add_scaled(point, past[i], normal[i]);
  for (int i = 0; i < 2; i++) {
    const sx_vector apart = sx_minus(point, joint[i]);
    within[i] = sx_dot(apart, normal[i]);
    corners += sx_dot(apart, apart) / 2;
  }
  const double cosine = sx_dot(target.a, target.b) / (a * b),
               span = mean * (2 + cosine) / 3; /* (6) */
  const double opening = (within[0] + within[1]) / span,
               lead = (within[0] - within[1]) / (2 * span);
  const double damped = 5 / (1 + 4 * opening * opening);
  at.thinning = opening * damped * (3 + damped) / 4;     /* (7) */
  const double u = lead * at.thinning, w = u * u - 0.25; /* (8) */
  const double along = (b - a) / 4 + u * mean + past[1] - past[0];
  at.depth[0] = target.depth[0] + along;
  at.depth[1] = target.depth[1] - along;
  at.across[0] = corners + mean * span * (opening * w - 2 * lead * u) + /* (9) */
                 (b - a) / 2 * span * (opening - 1) * u * (1 - 2 * w) +
                 a * b * (1 - cosine) / 2 * w * w;
  if (with->law->family == SX_ROUND) return at;
  const sx_vector unit = sx_unit(tangent(target, u)), apart = sx_minus(point, position(target, u));
  const sx_vector height = sx_unit(sx_normal_part(sx_vector_of(with->axis), unit));
  at.across[0] = fabs(sx_dot(apart, sx_cross(height, unit)));
  at.across[1] = fabs(sx_dot(apart, height));
  return at;
}

static double endless(const sx_interaction *with, const standing *at)
{
  const sx_fibre_law *law = with->law;
  if (law->particle_count) {
    const side_entry side = whole_side(law, with->from, at->across);
    return side.energy + (1 - at->thinning) * side.moment;
  }
  if (law->family == SX_RECTANGULAR)
    return rect_table(law,
                      (double[]){at->across[0] - law->touch[0], at->across[1] - law->touch[1]});
  return round_table(&law->round, at->across[0], at->thinning);
}

/* The face's tail or the body's excess, `behind` its plane. */
static double reflected(const sx_interaction *with, const standing *at, bool of_face, double behind)
{
  const double range = with->law->end_range[with->from];
  if (behind >= range) return 0;
  const sx_field field = of_face ? face_tail(with->law, with->from, at->across, fabs(behind))
                                 : body_excess(with->law, with->from, at->across, fabs(behind));
  return (behind > 0 ? -1 : 1) *
         (1 - ramp(behind, (1 - SX_END_FADE) * range, SX_END_FADE * range)) * field.value;
}

/* (15) */
static double plug_factor(const sx_interaction *with, piece source, piece target)
{
  if (with->law->ball_excess == 0) return 1;
  const sx_vector heading = sx_scale(0.5, sx_plus(sx_unit(target.a), sx_unit(target.b)));
  const sx_vector aside = sx_normal_part(sx_minus(source.bead, target.bead), heading);
  double stretch = 0;
  for (int i = 0; i < 2; i++) {
    const piece p = i ? target : source;
    stretch +=
        2 * sx_dot(sx_minus(sx_unit(p.b), sx_unit(p.a)), aside) / (sx_norm(p.a) + sx_norm(p.b));
  }
  return 1 - (1 - with->law->share[with->from]) * with->law->ball_excess * stretch /
                 (1 + stretch * stretch / 8);
}

/* (16), but for the source's weight. */
static double near_faces(const sx_interaction *with, const standing *at, double of_plug)
{
  const sx_fibre_law *law = with->law;
  const sx_end_zone zone = law->zone[1 - with->from];
  const double side = endless(with, at), *depth = at->depth;
  const double deep = ramp(depth[0], 0, zone.onset) * ramp(depth[1], 0, zone.onset);
  double flat = deep * side, body = body_weight(zone, depth) * side; /* (13), (14) */
  if (depth[0] > 0 && depth[1] > 0)
    flat += (1 - deep) * face_edge(law, with->from, at->across).value;
  for (int i = 0; i < 2; i++) {
    flat += reflected(with, at, true, depth[i]);
    if (!law->particle_count)
      body += body_share(zone, depth) * reflected(with, at, false, depth[i] - sx_plug_depth(zone));
  }
  return law->share[with->from] * body + of_plug * (flat - body);
}

/* (17) */
static double sum_sections(const sx_interaction *with, piece source, piece target)
{
  const sx_fibre_law *law = with->law;
  const int from = with->from;
  const int sections[2] = {with->sections[from], with->sections[1 - from]};
  double sum = 0;
  for (int n = 0; n < sections[0]; n++) {
    const double t = (n + 0.5) / sections[0] - 0.5; /* (2) */
    const double along =
        (sx_norm(source.b) * pow(t + 0.5, 2) - sx_norm(source.a) * pow(t - 0.5, 2)) / 2;
    const double own[2] = {source.depth[0] + along, source.depth[1] - along};
    const standing at = stand(with, position(source, t), target, fmin(0.25, 1.0 / sections[1]));
    if (at.share == 0) continue;
    const double energy = body_weight(law->zone[from], own) *
                          near_faces(with, &at, plug_factor(with, source, target));
    sum += (law->particle_count ? 1 : speed(source, t) / sections[0]) * at.share * at.thinning *
           energy;
  }
  return sum;
}

double sx_plain_energy(const sx_interaction *interaction, const sx_pieces *pieces, sx_pair pair)
{
  const int index[2] = {pair.source, (int)pair.target};
  piece both[2];
  double factor = interaction->strength;
  for (int i = 0; i < 2; i++) {
    const sx_piece *stored = &pieces->piece[index[i]];
    const int faces = pieces->faces[index[i]];
    both[i] = (piece){.bead = sx_vector_of(stored->bead),
                      sx_vector_of(stored->before),
                      sx_vector_of(stored->after)};
    for (int face = 0; face < 2; face++) {
      both[i].depth[face] =
          faces & SX_BACK_NEAR << face ? pieces->depths[index[i]].behind[face] : INFINITY;
      both[i].open[face] = faces & SX_BACK_FACE << face && !(pair.marks & SX_OWN);
    }
    if (interaction->rest && (i || !interaction->law->particle_count)) /* (18) */
      factor *= interaction->rest[index[i]] / (sx_norm(both[i].a) + sx_norm(both[i].b));
  }
  return factor * sum_sections(interaction, both[0], both[1]);
}
