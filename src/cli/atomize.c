/* section atomize: the atomistic twin of a bead data file. */
#include "atomize_options.h"
#include "bead_input.h"
#include "build_options.h"
#include "commands.h"
#include "io/output.h"

#include <string.h>

typedef struct {
  bead_input input;
  const char *output;
  double fineness;
  sx_strands set;
  sx_chain_findings findings;
  sx_twin twin;
} atomize_job;

static void help(void)
{
  puts("usage: section atomize FILE SHAPE --density=RHO [OPTIONS]\n"
       "       section atomize FILE --tube=N,M [OPTIONS]\n\n"
       "Fills each fibre of a bead data file with atoms: those of a straight body, carried along\n"
       "with their sections. Each fibre is one molecule. FILE has atom style bond, angle,\n"
       "molecular or full.\n\n"
       "SHAPE: --radius=R [--inner=RI] | --shell=R | --size=WIDTH,HEIGHT\n\n"
       "atoms:\n"
       "  --density=RHO       atoms per volume, or per area of a shell\n"
       "  --fill=fcc|sc|even  a crystal, or an even filling without facets that converges quickly\n"
       "                      to the continuum (fcc; even for a shell)\n"
       "  --refine=K          atoms K times closer together; shows the factor for epsilon (1)\n"
       "  --seed=N            a random orientation and origin for each fibre's crystal or tube\n"
       "  --orient=H,K,L      or this crystal direction along the fibre (1,0,0)\n"
       "  --spin=DEGREES      turns the crystal or the tube about the fibre (0)\n"
       "  --tube=N,M          a single-walled nanotube, such as 10,10\n"
       "  --bond=B            its bond length (1.421, for Angstrom)\n"
       "  --mass=M            of an atom (1; 12.011 for a tube)\n\n"
       "fibres:\n"
       "  --axis=X,Y,Z        direction of a rectangle's HEIGHT (0,0,1)\n"
       "  --bondtypes=TYPES   bonds that make fibres, such as 1,3*4; others are cross-links (all)\n"
       "  --boundary=ppf      as in LAMMPS (judged from the file)\n"
       "  --radius2 --inner2 --shell2 --size2 --tube2 --density2\n"
       "                      a second kind of fibre, whose atoms get type 2\n"
       "  --types2=TYPES      its beads' atom types (the upper half, as section build pair has "
       "it)\n\n"
       "output:\n"
       "  --output=FILE       the data file (standard output)\n"
       "  --atom-style=STYLE  molecular, bond, angle, full or atomic (molecular)\n\n"
       "example: section atomize pair.data --radius=5 --density=1 --fill=even --output=atoms.data");
}

static bool take_options(options *given, atomize_job *job, sx_problem *problem)
{
  if (given->word_count == 0) return sx_fail(problem, "which file? section atomize FILE ...");
  return atomize_options(given, &job->twin, &job->fineness, problem) &&
         bead_input_options(given, job->twin.kinds == 2, &job->input, problem) &&
         options_text(given, "output", &job->output, problem) &&
         options_finish(given, 1, problem) && distinct_files(job->input.path, job->output, problem);
}

static bool chain(atomize_job *job, sx_bead_file *file, const char *name, sx_problem *problem)
{
  const sx_shape *shape = &job->twin.filling[0].shape;
  sx_chain_rules rules = {.name = name, .diameter = fmin(sx_width(shape), sx_height(shape))};
  if ((job->twin.kinds == 2 &&
       !bead_input_second_types(&job->input, file, &rules.second_kind, problem)) ||
      !bead_input_chain(&job->input, file, &rules, &job->set, &job->findings, problem))
    return false;
  job->twin.axis = job->input.axis;
  job->twin.set = &job->set;
  memcpy(job->twin.walled, job->findings.walled, sizeof job->twin.walled);
  return true;
}

static bool read_fibres(atomize_job *job, sx_problem *problem)
{
  sx_lines *lines = sx_lines_open(job->input.path, problem);
  if (!lines) return false;
  sx_bead_file file;
  const bool read =
      sx_bead_file_read(&file, lines, problem) && chain(job, &file, sx_lines_name(lines), problem);
  sx_bead_file_free(&file);
  sx_lines_close(lines);
  return read;
}

static bool write_twin(const atomize_job *job, sx_problem *problem)
{
  sx_output output;
  const bool written = sx_output_open(&output, job->output, problem) &&
                       sx_twin_write(&job->twin, output.stream, problem) &&
                       sx_output_commit(&output, problem);
  sx_output_abandon(&output);
  return written;
}

/* The continuum body that holds as many atoms as were made. */
static void report_kind(const atomize_job *job, int kind, FILE *stream)
{
  const sx_twin *twin = &job->twin;
  const sx_filling *filling = &twin->filling[kind];
  const sx_shape *shape = &filling->shape;
  const double area = (double)twin->atoms[kind] / (filling->density * twin->length[kind]);
  const double scale = sqrt(area / sx_shape_area(shape)),
               density = filling->density / job->fineness;
  fprintf(stream,
          "# type %d: %lld atoms in %lld fibre(s) of total length %.9g\n# effective shape: ",
          kind + 1, twin->atoms[kind], twin->fibres[kind], twin->length[kind]);
  if (shape->kind == SX_SHELL)
    fprintf(stream, "shell %.9g density %.9g\n", shape->half[0], density * scale * scale);
  else if (shape->kind == SX_RECT)
    fprintf(stream, "size %.9g %.9g density %.9g\n", scale * sx_width(shape),
            scale * sx_height(shape), density);
  else if (shape->inner > 0)
    fprintf(stream, "radius %.9g inner %.9g density %.9g\n",
            sqrt(area / M_PI + shape->inner * shape->inner), shape->inner, density);
  else
    fprintf(stream, "radius %.9g density %.9g\n", sqrt(area / M_PI), density);
}

static void warn(const atomize_job *job)
{
  const sx_twin *twin = &job->twin;
  if (job->findings.loose_beads)
    fprintf(stderr, "# warning: %d bead(s) on no fibre got no atoms\n", job->findings.loose_beads);
  warn_of_creases(twin->creased);
  if (twin->seams)
    fprintf(stderr,
            "# warning: the crystal of %d closed fibre(s) has a seam; a low --orient or "
            "--fill=even has none\n",
            twin->seams);
  for (int k = 0; k < 3; k++)
    if (twin->protrudes[k])
      fprintf(stderr,
              "# warning: atoms lie outside the box along %c; unless it is periodic, give "
              "--boundary to enlarge it\n",
              'x' + k);
}

static void report(const atomize_job *job)
{
  FILE *stream = sx_output_is_standard(job->output) ? stderr : stdout;
  warn(job);
  for (int kind = 0; kind < job->twin.kinds; kind++)
    if (job->twin.fibres[kind] > 0) report_kind(job, kind, stream);
  if (job->fineness != 1)
    fprintf(stream, "# multiply epsilon by %.15g\n", 1 / (job->fineness * job->fineness));
  if (job->twin.most_strain != 0)
    fprintf(stream, "# strain to fit a closed fibre: up to %.3g\n", job->twin.most_strain);
}

static bool run(options *given, sx_problem *problem)
{
  atomize_job job = {0};
  const bool made = take_options(given, &job, problem) && read_fibres(&job, problem) &&
                    sx_twin_plan(&job.twin, problem) && write_twin(&job, problem);
  if (made) report(&job);
  sx_strands_free(&job.set);
  return made;
}

const command atomize_command = {"atomize", "fill the fibres of a bead data file with atoms", help,
                                 run};
