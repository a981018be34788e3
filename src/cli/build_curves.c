/* section build curves: measured centre lines from a file. */
#include "build_layouts.h"
#include "build_options.h"
#include "generate/lay_curves.h"
#include "generate/pack.h"
#include "generate/radius_classes.h"
#include "io/curve_reader.h"

#include <stdlib.h>

typedef struct {
  sx_curve_request request;
  sx_curve_layout layout;
  bool own_radii;    /* those of the file */
  long long classes; /* at most */
  double gap;        /* negative if not given */
} curve_options;

static bool take_box(options *given, sx_box *box, sx_problem *problem)
{
  sx_vector size = sx_xyz(0, 0, 0);
  int axes = 6;
  if (!option_triple(given, "box", &size, problem) ||
      !option_choice(given, "periodic", "x|y|xy|z|xz|yz|xyz", &axes, problem))
    return false;
  if (size.x == 0)
    return !options_has(given, "periodic") || sx_fail(problem, "--periodic needs --box");
  for (int k = 0; k < 3; k++) {
    box->periodic[k] = (axes + 1) >> k & 1;
    box->edge[k].at[k] = size.at[k];
  }
  return true;
}

static bool take_options(options *given, build_job *job, curve_options *of, sx_problem *problem)
{
  *of =
      (curve_options){.layout = {.scale = sx_xyz(1, 1, 1), .spacing = job->spacing},
                      .own_radii = job->shape.kind == SX_NO_SHAPE || options_has(given, "classes"),
                      .classes = SX_USUAL_CLASSES,
                      .gap = -1};
  of->layout.smooth = options_flag(given, "smooth");
  of->layout.skip_single = options_flag(given, "skip-single");
  job->packed = options_flag(given, "pack");
  if (!options_text(given, "columns", &of->request.columns, problem) ||
      !options_text(given, "format", &of->request.format, problem) ||
      !options_text(given, "frame", &of->request.frame, problem) ||
      !options_integer(given, "classes", 1, SX_MOST_KINDS, &of->classes, problem) ||
      !option_triple(given, "scale", &of->layout.scale, problem) ||
      !option_distance(given, "gap", &of->gap, problem) ||
      !take_box(given, &job->set.box, problem) || !options_finish(given, 2, problem))
    return false;
  if (of->gap >= 0 && !job->packed) return sx_fail(problem, "--gap needs --pack");
  if (given->word_count < 2) return sx_fail(problem, "which file? section build curves FILE ...");
  job->input = given->words[1];
  return distinct_files(job->input, job->output, problem) &&
         distinct_files(job->input, job->coeffs, problem);
}

static bool read_file(build_job *job, const sx_curve_request *request, sx_problem *problem)
{
  sx_lines *lines =
      sx_lines_open(strcmp(job->input, "-") == 0 ? "/dev/stdin" : job->input, problem);
  const bool read = lines && sx_curves_read(&job->curves, lines, request, problem);
  sx_lines_close(lines);
  return read;
}

/* Without a shape, the fibres are solid, and the points' mean radius stands in for --radius. */
static bool shape_from_radii(build_job *job, curve_options *of, sx_problem *problem)
{
  if (!*job->curves.radii)
    return sx_fail(
        problem,
        job->shape.kind == SX_NO_SHAPE
            ? "a shape is required, since the file has no radii: --radius, --shell or --size"
            : "--classes needs radii in the file; name their column in --columns");
  if (job->shape.kind != SX_NO_SHAPE) return true;
  const sx_curve_point *points = job->curves.points.items;
  double sum = 0, count = 0;
  for (size_t i = 0; i < job->curves.points.count; i++)
    if (points[i].radius > 0 && points[i].radius <= 1e50) sum += points[i].radius, count++;
  const double radius = count > 0 ? of->layout.scale.x * sum / count : 1;
  job->shape = job->material.shape[0] = (sx_shape){.kind = SX_DISK, .half = {radius, radius}};
  if (of->layout.spacing == 0) of->layout.spacing = 2 * radius;
  return true;
}

static bool lay_with_radii(build_job *job, curve_options *of, sx_problem *problem)
{
  sx_array radii = {0};
  double change = 0;
  job->kinds = (int)of->classes;
  job->material.classes = true;
  const bool laid = shape_from_radii(job, of, problem) &&
                    sx_lay_curves(&of->layout, &job->curves, &job->set, &radii, problem) &&
                    sx_measured_classes(job->material.shape, &job->kinds, &job->set, radii.items,
                                        &change, problem);
  sx_curves_note(&job->curves,
                 "radii are from %s; a fibre's mean differs from its class's by %.1f %% at most",
                 job->curves.radii, 100 * change);
  free(radii.items);
  return laid;
}

static bool move_apart(build_job *job, double gap, sx_problem *problem)
{
  const sx_packing packing = {
      .shapes = job->material.shape, .kinds = job->kinds, .gap = gap, .keep_place = true};
  sx_array before = {0};
  const sx_vector *beads = job->set.beads.items;
  const bool packed =
      sx_array_append(&before, beads, job->set.beads.count, sizeof *beads, problem) &&
      sx_pack(&job->set, &packing, problem);
  double most = 0, squares = 0;
  for (size_t i = 0; i < before.count; i++) {
    const double move = sx_norm(sx_minus(beads[i], ((sx_vector *)before.items)[i]));
    most = fmax(most, move);
    squares += move * move / (double)before.count;
  }
  sx_curves_note(&job->curves, "--pack moved the beads by %.3g at most, rms %.3g", most,
                 sqrt(squares));
  free(before.items);
  build_enclose(job);
  return packed;
}

static bool box_holds_fibres(const build_job *job, sx_problem *problem)
{
  const sx_shape *widest = sx_widest_shape(job->material.shape, job->kinds);
  for (int k = 0; k < 3; k++)
    if (job->set.box.periodic[k] && job->set.box.edge[k].at[k] < 2 * widest->half[k == 2])
      return sx_fail(problem, "the box must be at least %g along %c to hold a fibre",
                     2 * widest->half[k == 2], 'x' + k);
  return true;
}

bool build_curves(options *given, build_job *job, sx_problem *problem)
{
  curve_options of;
  if (!take_options(given, job, &of, problem) || !read_file(job, &of.request, problem) ||
      !(of.own_radii ? lay_with_radii(job, &of, problem)
                     : sx_lay_curves(&of.layout, &job->curves, &job->set, NULL, problem)) ||
      !box_holds_fibres(job, problem))
    return false;
  build_enclose(job);
  if (job->packed && !move_apart(job, of.gap >= 0 ? of.gap : build_usual_gap(&job->shape), problem))
    return false;
  return sx_survey_take(&job->survey, &job->set, job->material.shape, job->kinds, problem);
}
