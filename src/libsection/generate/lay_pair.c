#include "generate/layouts.h"

/* Where an arc has its middle, which way it runs there, and towards which side it curves. */
typedef struct {
  sx_vector middle, tangent, inward;
  double curvature;
  double advance; /* slides the beads along the arc */
} arc;

/* Exact at right angles, so that a crossed fibre lies exactly along an axis. */
static double cos_degrees(double angle)
{
  return sin((90 - fabs(remainder(angle, 360))) * M_PI / 180);
}

/* The centre line passes through the bonds' midpoints, so the bonds are tangents of the arc. */
static bool add_arc(sx_strands *set, int kind, const sx_fibre_size *fibre, const arc *path,
                    sx_problem *problem)
{
  const double curvature = path->curvature, turn = curvature * fibre->length / fibre->bonds;
  const double half_cosine = cos(turn / 2), bulge = 2 * pow(sin(turn / 4), 2);
  /* At a bead the spline lies this much outside the arc; keep the gap exact in the middle. */
  const double lift = fibre->bonds % 2 ? 0 : bulge * bulge / 2;
  if (!sx_strands_begin(set, (sx_strand){.kind = kind}, problem)) return false;
  for (int i = 0; i <= fibre->bonds; i++) {
    double ahead = path->advance + fibre->length * ((double)i / fibre->bonds - 0.5), aside = 0;
    if (curvature > 0) {
      const double angle = curvature * ahead;
      ahead = sin(angle) / (curvature * half_cosine);
      aside = (2 * pow(sin(angle / 2), 2) - bulge + lift) / (curvature * half_cosine);
    }
    const sx_vector bead =
        sx_add_scaled(sx_add_scaled(path->middle, ahead, path->tangent), aside, path->inward);
    if (!sx_strands_add_bead(set, bead, problem)) return false;
  }
  return true;
}

static bool check_bend(const sx_fibre_size *fibre, double curvature, sx_problem *problem)
{
  const double turn = curvature * fibre->length;
  if (curvature < 0) return sx_fail(problem, "--bend cannot be negative; see --nested");
  if (curvature * sx_width(&fibre->shape) >= 2)
    return sx_fail(problem,
                   "--bend=%g is tighter than the fibre is thick; it is 1/radius of the arc",
                   curvature);
  if (turn >= 2 * M_PI)
    return sx_fail(problem, "a curvature of %g takes the fibre round a whole circle; shorten it",
                   curvature);
  if (turn > fibre->bonds)
    return sx_fail(problem, "a curvature of %g needs a --spacing of %g at most", curvature,
                   1 / curvature);
  return true;
}

static bool check_pair(const sx_pair_layout *pair, sx_problem *problem)
{
  const bool bent = pair->bend[0] != 0 || pair->bend[1] != 0;
  const bool turned = pair->angle != 0 || pair->end_on;
  const bool rectangle = pair->fibre[0].shape.kind == SX_RECT;
  if (rectangle != (pair->fibre[1].shape.kind == SX_RECT))
    return sx_fail(problem, "no pair style mixes round fibres with rectangular ones");
  if (pair->periodic && (bent || turned || pair->fibre[0].length != pair->fibre[1].length))
    return sx_fail(problem, "--periodic needs straight, parallel fibres of one length");
  if (pair->nested && (turned || pair->bend[0] == 0))
    return sx_fail(problem, "--nested needs --bend, and goes with neither --angle nor --end");
  if (pair->end_on && (bent || !(pair->angle > 0 && pair->angle < 180)))
    return sx_fail(problem, "--end needs straight fibres, and an --angle between 0 and 180");
  const bool leaves_plane =
      pair->across == 2 ? bent || pair->end_on : pair->angle != 0 && !pair->end_on;
  if (rectangle && leaves_plane)
    return sx_fail(problem, "rectangles stay in the xy plane: they cross with --across=z, and "
                            "take --bend or --end with --across=y");
  return true;
}

static double half_depth(const sx_pair_layout *pair, int fibre)
{
  const sx_shape *shape = &pair->fibre[fibre].shape;
  return (pair->across == 1 ? sx_width(shape) : sx_height(shape)) / 2;
}

static arc second_arc(const sx_pair_layout *pair, const arc *first)
{
  const sx_vector x = first->tangent, across = sx_scale(-1, first->inward);
  const double cosine = cos_degrees(pair->angle), sine = cos_degrees(pair->angle - 90);
  const double reach = half_depth(pair, 1) * (pair->end_on ? fabs(cosine) : 1);
  const double distance = half_depth(pair, 0) + pair->gap + reach;
  arc second = {.middle = sx_scale(distance, across), .tangent = x, .inward = first->inward};
  if (pair->nested) {
    second.curvature = first->curvature / (1 + first->curvature * distance);
    second.advance = pair->shift;
    return second;
  }
  second.middle.x = pair->shift;
  second.tangent =
      sx_add_scaled(sx_scale(cosine, x), sine, pair->end_on ? across : sx_cross(across, x));
  second.inward = across;
  second.curvature = pair->bend[1];
  second.advance = pair->end_on ? pair->fibre[1].length / 2 : 0;
  return second;
}

bool sx_lay_pair(const sx_pair_layout *pair, sx_strands *set, sx_problem *problem)
{
  arc arcs[2] = {{.tangent = sx_xyz(1, 0, 0), .curvature = pair->bend[0]}};
  arcs[0].inward.at[pair->across] = -1;
  arcs[1] = second_arc(pair, &arcs[0]);
  if (!check_pair(pair, problem) ||
      !sx_strands_allow(2.0 + pair->fibre[0].bonds + pair->fibre[1].bonds, problem))
    return false;
  for (int i = 0; i < 2; i++) {
    const sx_fibre_size *fibre = &pair->fibre[i];
    const int kind = i && pair->unequal;
    const sx_vector start = sx_xyz(-fibre->length / 2, arcs[i].middle.y, arcs[i].middle.z);
    if (!check_bend(fibre, arcs[i].curvature, problem)) return false;
    if (pair->periodic ? !sx_lay_endless(set, kind, fibre, start, i * pair->shift, problem)
                       : !add_arc(set, kind, fibre, &arcs[i], problem))
      return false;
  }
  return true;
}
