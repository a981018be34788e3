/* section render: a mesh of the true surfaces of a data file or of a dump's frame. */
#include "build_options.h"
#include "commands.h"
#include "io/mesh_writer.h"
#include "io/output.h"
#include "render_scene.h"

#include <limits.h>
#include <stdlib.h>
#include <strings.h>

enum { LEAST_SIDES = 3, USUAL_SIDES = 24 };

typedef struct {
  render_source source;
  const char *output;
  sx_mesh_style style;
  bool has_range;
  sx_scene scene;
  sx_mesh_counts counts;
} render_job;

static void help(void)
{
  puts(
      "usage: section render FILE SHAPE --output=MESH [OPTIONS]\n\n"
      "Writes the surfaces of the fibres and particles in a data file, or in one frame of a dump,\n"
      "as triangles. MESH ends in .vtk (OVITO, ParaView) or .ply (Blender, MeshLab, ParaView).\n\n"
      "SHAPE: --radius=R [--inner=RI] | --shell=R | --size=WIDTH,HEIGHT | --shapes=DECK\n\n"
      "shapes:\n"
      "  --shapes=DECK       each type's shape from the pair_coeff lines of this file\n"
      "  --radius2 --inner2 --shell2 --size2 --sphere2 --sphere-shell2 --point2\n"
      "                      a second shape\n"
      "  --types2=TYPES      its atom types (the upper half, as section build pair has it)\n"
      "  --axis=X,Y,Z        direction of a rectangle's HEIGHT (0,0,1)\n\n"
      "fibres:\n"
      "  --data=FILE         a dump's bonds (else each molecule is a fibre, in the order of IDs)\n"
      "  --step=N            a dump's frame (the last)\n"
      "  --bondtypes=TYPES   bonds that make fibres, such as 1,3*4; others are cross-links (all)\n"
      "  --boundary=ppf      as in LAMMPS (from the file)\n"
      "  --unwrap            whole fibres, not cut to the periodic box\n\n"
      "mesh:\n"
      "  --color=COLUMN      id, mol, type, x, y, z or any column of a dump (mol)\n"
      "  --range=LOW,HIGH    the values that get dark blue and yellow (the least and greatest)\n"
      "  --sides=N           of a circle, from 3 to 1000 (24)\n"
      "  --format=ply|vtk    if MESH has another ending, or is - for standard output\n\n"
      "example: section render mat.dump --data=mat.data --radius=2 --color=vx --output=mat.vtk");
}

static bool take_shapes(options *given, render_source *source, sx_problem *problem)
{
  bool found;
  if (!option_shape(given, "", &source->shape[0], &found, problem) ||
      !option_shape_or_particle(given, "2", &source->shape[1], problem) ||
      !options_text(given, "shapes", &source->deck_path, problem))
    return false;
  return found || source->deck_path ||
         sx_fail(problem, "a shape is required: --radius, --shell, --size or --shapes");
}

static bool take_output(options *given, render_job *job, sx_problem *problem)
{
  if (!options_require(given, "output", problem) ||
      !options_text(given, "output", &job->output, problem))
    return false;
  const char *ending = strrchr(job->output, '.');
  int format = !ending                           ? -1
               : strcasecmp(ending, ".ply") == 0 ? SX_PLY
               : strcasecmp(ending, ".vtk") == 0 ? SX_VTK
                                                 : -1;
  if (!option_choice(given, "format", "ply|vtk", &format, problem)) return false;
  if (format < 0) return sx_fail(problem, "--output must end in .ply or .vtk, or give --format");
  job->style.format = format;
  return true;
}

static bool take_colour(options *given, render_job *job, sx_problem *problem)
{
  const char **column = &job->source.frame.column;
  double *range = job->style.range;
  int count;
  *column = "mol";
  if (!options_apart(given, "color", "colour", problem) ||
      !options_text(given, "color", column, problem) ||
      !options_text(given, "colour", column, problem) ||
      !options_numbers(given, "range", 2, 2, range, &count, problem))
    return false;
  job->style.column = *column;
  job->has_range = count > 0;
  return !job->has_range || isnormal(range[1] - range[0]) ||
         sx_fail(problem, "--range needs two different numbers");
}

static bool take_options(options *given, render_job *job, sx_problem *problem)
{
  render_source *source = &job->source;
  long long sides = USUAL_SIDES;
  source->frame.step = SX_LAST_STEP;
  job->scene.wrapped = !options_flag(given, "unwrap");
  if (!take_shapes(given, source, problem)) return false;
  if (given->word_count == 0) return sx_fail(problem, "which file? section render FILE ...");
  if (!bead_input_options(given, source->shape[1].kind != SX_NO_SHAPE, &source->input, problem) ||
      !options_text(given, "data", &source->data_path, problem) ||
      !options_integer(given, "step", 0, LLONG_MAX, &source->frame.step, problem) ||
      !options_integer(given, "sides", LEAST_SIDES, SX_MOST_SIDES, &sides, problem) ||
      !take_colour(given, job, problem) || !take_output(given, job, problem))
    return false;
  job->scene.sides = (int)sides;
  job->scene.axis = source->input.axis;
  return options_finish(given, 1, problem) &&
         distinct_files(source->input.path, job->output, problem) &&
         distinct_files(source->data_path, job->output, problem) &&
         distinct_files(source->deck_path, job->output, problem);
}

static void widen_range(void *context, sx_vector position, double value)
{
  (void)position;
  double *range = context;
  range[0] = fmin(range[0], value);
  range[1] = fmax(range[1], value);
}

static bool write_mesh(render_job *job, sx_problem *problem)
{
  double found[2] = {INFINITY, -INFINITY};
  if (!sx_mesh_scene(&job->scene, (sx_mesh_sink){found, widen_range, NULL}, &job->counts, problem))
    return false;
  if (!job->has_range) memcpy(job->style.range, found, sizeof found);
  sx_output output;
  const bool written =
      sx_output_open(&output, job->output, problem) &&
      sx_mesh_write(&job->scene, &job->counts, &job->style, output.stream, problem) &&
      sx_output_commit(&output, problem);
  sx_output_abandon(&output);
  return written;
}

static void report(const render_job *job)
{
  const render_source *source = &job->source;
  FILE *stream = sx_output_is_standard(job->output) ? stderr : stdout;
  if (source->loose)
    fprintf(stderr, "# warning: %lld bead(s) on no fibre are not drawn\n", source->loose);
  if (source->points)
    fprintf(stderr, "# warning: %lld point(s) have no surface; draw them with --sphere2\n",
            source->points);
  if (source->misfit.absent)
    fprintf(stderr, "# warning: %lld atom(s) of the data file are not in the dump\n",
            source->misfit.absent);
  if (source->misfit.stretched)
    fprintf(stderr,
            "# warning: %lld bond(s) are over twice as long as in the data file; if they have "
            "broken, give one from write_data\n",
            source->misfit.stretched);
  warn_of_creases(job->counts.creased);
  if (source->from_dump) fprintf(stream, "# the frame of step %lld\n", source->frame.step);
  if (source->from_dump && !source->data_path)
    fputs("# without --data, each molecule is one open fibre in the order of its IDs\n", stream);
  fprintf(stream, "# %zu fibre(s) and %zu particle(s): %lld vertices, %lld triangles\n",
          job->scene.set.strands.count, job->scene.particles.count, job->counts.vertices,
          job->counts.triangles);
  fprintf(stream, "# colour: %s, from %.9g (dark blue) to %.9g (yellow)\n", job->style.column,
          job->style.range[0], job->style.range[1]);
}

static bool run(options *given, sx_problem *problem)
{
  render_job job = {0};
  const bool made = take_options(given, &job, problem) &&
                    read_scene(&job.source, &job.scene, problem) && write_mesh(&job, problem);
  if (made) report(&job);
  sx_scene_free(&job.scene);
  free(job.source.deck_shapes.items);
  return made;
}

const command render_command = {"render", "write the surfaces of fibres as a mesh for pictures",
                                help, run};
