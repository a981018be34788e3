#include "generate/lay_curves.h"

#include "generate/resample.h"

#include <stdlib.h>

typedef struct {
  const sx_curve_layout *layout;
  const sx_curves *curves;
  sx_strands *set;
  sx_array points; /* of one curve */
  int skipped, jumps, long_steps;
} curve_builder;

/* A step of over half a box is a jump through a periodic face, if that makes it about as short as
 * the curve's other steps. Otherwise it is just long, as between the two ends of a straight fibre.
 */
static bool gather_points(curve_builder *job, const sx_curve *curve, sx_problem *problem)
{
  const sx_curve_point *given = (const sx_curve_point *)job->curves->points.items + curve->first;
  job->points.count = 0;
  for (size_t i = 0; i < curve->count; i++) {
    sx_vector point = given[i].position;
    for (int k = 0; k < 3; k++) point.at[k] *= job->layout->scale.at[k];
    if (!sx_add_distinct(&job->points, point, problem)) return false;
  }
  sx_vector *points = job->points.items, shift = sx_xyz(0, 0, 0);
  const size_t count = job->points.count;
  double longest = -1;
  for (size_t i = 1; i < count; i++) {
    const sx_vector step = sx_minus(points[i], points[i - 1]);
    if (sx_norm(sx_box_periods(&job->set->box, step)) == 0) longest = fmax(longest, sx_norm(step));
  }
  job->points.count = count > 0;
  for (size_t i = 1; i < count; i++) {
    const sx_vector step = sx_minus(sx_minus(points[i], shift), points[job->points.count - 1]);
    const sx_vector periods = sx_box_periods(&job->set->box, step);
    const double rest = sx_norm(sx_minus(step, periods));
    const bool far = sx_norm(periods) > 0, jumps = far && rest <= 3 * longest;
    if (jumps) shift = sx_plus(shift, periods);
    job->jumps += jumps;
    job->long_steps += far && !jumps;
    /* A point may stand on both faces. */
    if (!jumps || rest > 1e-9 * longest) points[job->points.count++] = sx_minus(points[i], shift);
  }
  return true;
}

/* Points without a radius do not count. NaN if none is left, or one is no number. */
static double mean_radius(const curve_builder *job, const sx_curve *curve)
{
  const sx_curve_point *given = (const sx_curve_point *)job->curves->points.items + curve->first;
  double length = 0, volume = 0;
  for (size_t i = 1; i < curve->count; i++) {
    sx_vector step = sx_minus(given[i].position, given[i - 1].position);
    for (int k = 0; k < 3; k++) step.at[k] *= job->layout->scale.at[k];
    const double weight =
        sx_norm(job->jumps ? sx_minus(step, sx_box_periods(&job->set->box, step)) : step);
    for (const sx_curve_point *end = &given[i - 1]; end <= &given[i]; end++) {
      if (!(end->radius >= 0)) return NAN;
      length += end->radius > 0 ? weight : 0;
      volume += weight * end->radius * end->radius;
    }
  }
  return job->layout->scale.x * sqrt(volume / length);
}

static bool refuse_curve(const sx_curves *curves, const sx_curve *curve, const char *fault,
                         sx_problem *problem)
{
  if (*curve->label)
    return sx_fail(problem, "fibre '%s', on line %lld, %s", curve->label, curve->line, fault);
  return sx_fail(problem, "the fibre of %s %lld %s", curves->by_cell ? "cell" : "line", curve->line,
                 fault);
}

static bool build_curve(curve_builder *job, const sx_curve *curve, sx_array *radii,
                        sx_problem *problem)
{
  if (!gather_points(job, curve, problem)) return false;
  if (job->points.count < 2) {
    job->skipped++;
    return job->layout->skip_single ||
           refuse_curve(
               job->curves, curve,
               "has only one point; check --columns and any blank lines, or pass --skip-single",
               problem);
  }
  const double radius = radii ? mean_radius(job, curve) : 1;
  if (!(radius >= 1e-50 && radius <= 1e50))
    return refuse_curve(
        job->curves, curve,
        "needs a radius that is a positive number; mend it, or give one for all with --radius",
        problem);
  return (!radii || sx_array_append(radii, &radius, 1, sizeof radius, problem)) &&
         sx_resample_curve(job->points.items, job->points.count, job->layout->spacing,
                           job->layout->smooth, job->set, problem);
}

static bool fits_periodic_box(const sx_strands *set, sx_problem *problem)
{
  for (int k = 0; k < 3; k++)
    for (size_t f = 0; set->box.periodic[k] && f < set->strands.count; f++) {
      const sx_strand *strand = sx_strand_at(set, f);
      const double edge = set->box.edge[k].at[k];
      for (int i = 0; i < sx_strand_bonds(strand); i++) {
        if (fabs(sx_strand_bead(set, strand, i).at[k]) > 500 * edge)
          return sx_fail(problem, "a point over 500 boxes away overflows LAMMPS's image flags; "
                                  "check --box and --scale");
        if (2 * fabs(sx_strand_bond(set, strand, i).at[k]) >= edge)
          return sx_fail(problem, "the box must be longer than two bonds along %c; lower --spacing",
                         'x' + k);
      }
    }
  return true;
}

bool sx_lay_curves(const sx_curve_layout *layout, sx_curves *curves, sx_strands *set,
                   sx_array *radii, sx_problem *problem)
{
  curve_builder job = {.layout = layout, .curves = curves, .set = set};
  bool laid = true;
  for (size_t i = 0; laid && i < curves->curves.count; i++)
    laid = build_curve(&job, (const sx_curve *)curves->curves.items + i, radii, problem);
  free(job.points.items);
  if (job.skipped) sx_curves_note(curves, "skipped %d fibre(s) of one point", job.skipped);
  if (job.jumps)
    sx_curves_note(curves, "followed %d jump(s) through the periodic faces", job.jumps);
  if (job.long_steps)
    sx_curves_note(
        curves,
        "kept %d step(s) of over half a box as they are; if they are jumps, unwrap the points",
        job.long_steps);
  return laid && (set->strands.count > 0 || sx_fail(problem, "no fibre has two distinct points")) &&
         fits_periodic_box(set, problem);
}
