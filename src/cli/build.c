/* section build: bead chains as a LAMMPS data file, with their bond and angle lines. */
#include "build_layouts.h"
#include "build_options.h"
#include "build_report.h"
#include "commands.h"
#include "io/output.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>

static void help(void)
{
  puts("usage: section build pair   SHAPE --length=L --gap=G [OPTIONS]\n"
       "       section build bundle SHAPE --length=L --gap=G [OPTIONS]\n"
       "       section build mat    SHAPE --length=L --box=X[,Y,Z] --fibres=N [OPTIONS]\n"
       "       section build curves FILE [SHAPE] [OPTIONS]\n\n"
       "Writes bead chains as a LAMMPS data file. All numbers are in the units of your deck, and\n"
       "angles in degrees. Inner beads have atom type 1. End beads have type 2 and half the "
       "mass.\n\n"
       "SHAPE: --radius=R [--inner=RI] | --shell=R | --size=WIDTH,HEIGHT (HEIGHT along z)\n\n"
       "every system:\n"
       "  --output=FILE       the data file (standard output)\n"
       "  --young=E           Young's modulus, as energy/length^3; for a shell, times the wall\n"
       "                      thickness. Shows the bond and angle lines and writes them to "
       "--coeffs\n"
       "  --coeffs=FILE       for a deck to include after read_data (the data file's name + "
       ".coeffs)\n"
       "  --mass-density=D    mass per volume, or per area of a shell (1)\n"
       "  --spacing=H         distance between beads, rounded to fit the length (the diameter)\n"
       "  --beads=N           beads in a fibre, in place of --spacing; not for curves\n"
       "  --one-type          end beads are like the others\n"
       "  --atom-style=STYLE  molecular, angle or full (molecular)\n"
       "  --margin=M          from the beads to non-periodic faces (5 diameters + 2 bonds)\n\n"
       "pair: the first fibre lies along x, with its middle at the origin\n"
       "  --gap=G             between the surfaces\n"
       "  --across=y|z        direction of the gap (y; z for crossed rectangles)\n"
       "  --angle=A           crossing angle (0)\n"
       "  --shift=S           moves the second fibre along x (0)\n"
       "  --bend=K[,K2]       curvatures of the two, away from each other (0)\n"
       "  --nested            the second follows the bend of the first at a constant gap\n"
       "  --end               the second points at the side of the first, at --angle (90)\n"
       "  --length2=L         length of the second\n"
       "  --radius2 --inner2 --shell2 --size2   its shape; it then has atom types 3 and 4\n"
       "  --periodic=none|x   x makes both endless (none)\n\n"
       "bundle: hexagonal, along x\n"
       "  --gap=G             between neighbours' surfaces\n"
       "  --fibres=N          7, 19, 37 ... make full hexagons (7)\n"
       "  --grid=NY,NZ        NZ rows of NY fibres, in place of --fibres\n"
       "  --periodic=none|x|yz|xyz   (none)\n"
       "  --stagger           finite fibres that end at different places: a yarn\n"
       "  --yarn-length=Y     fills that length with staggered fibres, end to end\n"
       "  --length-cv=C       log-normal lengths: their standard deviation over the mean (0)\n"
       "  --pitch=P           twists it, one turn in P; negative is left-handed\n"
       "  --seed=N            (1)\n");
  puts(
      "mat: straight fibres at random, free of overlap\n"
      "  --box=X[,Y,Z]       size of the periodic box\n"
      "  --fibres=N | --fraction=F   how many, or the part of the volume they fill\n"
      "  --gap=G             least distance between surfaces (1/20 of the thickness)\n"
      "  --tilt=A            steepest angle to the xy plane; 90 is isotropic (0)\n"
      "  --seed=N            (1)\n"
      "  --periodic=xyz|xy   xy makes a film of thickness Z (xyz)\n"
      "  --length-cv=C --radius-cv=C   log-normal sizes: standard deviation over mean (0)\n"
      "  --classes=N         of radius, each with its atom types and its line in --coeffs (4)\n"
      "  --pack              lets fibres bend round each other: 40 % solid flat, 30 % isotropic\n\n"
      "curves: FILE is a table of fibre, x, y, z, or SWC, legacy VTK, OBJ or SOAX snakes\n"
      "  --format=table|swc|vtk|obj|soax   (from the file)\n"
      "  --columns=F,X,Y,Z[,R]   names or numbers, '-' for none (from the header, or 1,2,3,4)\n"
      "  --frame=first|last|N    of several time frames\n"
      "  --classes=N         uses the file's radii, in so many classes (4 if there is no SHAPE)\n"
      "  --scale=S[,SY,SZ]   multiplies the coordinates, as by a voxel's size (1)\n"
      "  --smooth            joins the points by a spline, not by straight lines\n"
      "  --skip-single       passes over fibres of one point\n"
      "  --box=X[,Y,Z]       a periodic box; --periodic=x|xy|... names its axes (xyz)\n"
      "  --pack              moves overlapping fibres apart, to --gap (1/20 of the thickness)\n\n"
      "example: section build pair --radius=0.02 --length=2.5 --gap=0.001 --young=1e5 "
      "--output=pair.data");
}

static bool take_common(options *given, build_job *job, bool needs_shape, sx_problem *problem)
{
  sx_material *material = &job->material;
  bool shaped;
  *material = (sx_material){.mass_density = 1, .one_type = options_flag(given, "one-type")};
  if (!option_shape(given, "", &job->shape, &shaped, problem)) return false;
  if (!shaped && needs_shape)
    return sx_fail(problem, "a shape is required: --radius, --shell or --size");
  material->shape[0] = job->shape;
  job->kinds = 1;
  job->spacing = fmax(sx_width(&material->shape[0]), sx_height(&material->shape[0]));
  if (!option_amount(given, "mass-density", &material->mass_density, problem) ||
      !option_amount(given, "young", &material->young, problem) ||
      !option_amount(given, "spacing", &job->spacing, problem) ||
      !option_amount(given, "margin", &job->margin, problem) ||
      !option_atom_style(given, &material->style, problem) ||
      !options_text(given, "output", &job->output, problem) ||
      !options_text(given, "coeffs", &job->coeffs, problem))
    return false;
  if (!material->style->angles)
    return sx_fail(problem, "atom style %s has no angles; use molecular, angle or full",
                   material->style->name);
  return distinct_files(job->coeffs, job->output, problem);
}

/* The coefficients go beside a data file that is a plain file. */
static bool name_coeffs(build_job *job, char name[PATH_MAX], sx_problem *problem)
{
  struct stat status;
  if (job->material.young == 0 && !job->material.classes)
    return !job->coeffs || sx_fail(problem, "--coeffs needs --young");
  if (job->coeffs || sx_output_is_standard(job->output)) return true;
  if (stat(job->output, &status) == 0 && !S_ISREG(status.st_mode)) return true;
  snprintf(name, PATH_MAX, "%s.coeffs", job->output);
  job->coeffs = name;
  return distinct_files(job->input, name, problem);
}

static bool write_files(const build_job *job, const sx_bead_plan *plan, sx_problem *problem)
{
  sx_output data = {0}, coeffs = {0};
  bool written = sx_output_open(&data, job->output, problem) &&
                 (!job->coeffs || sx_output_open(&coeffs, job->coeffs, problem));
  if (written) sx_write_beads(plan, data.stream);
  if (written && job->coeffs) sx_write_coefficients(plan, coeffs.stream);
  written = written && (!job->coeffs || sx_output_flush(&coeffs, problem)) &&
            sx_output_commit(&data, problem) &&
            (!job->coeffs || sx_output_commit(&coeffs, problem));
  sx_output_abandon(&data);
  sx_output_abandon(&coeffs);
  return written;
}

static bool run(options *given, sx_problem *problem)
{
  static const struct {
    const char *name;
    bool (*lay)(options *given, build_job *job, sx_problem *problem);
  } systems[] = {
      {"pair", build_pair}, {"bundle", build_bundle}, {"mat", build_mat}, {"curves", build_curves}};
  const size_t known = sizeof systems / sizeof *systems;
  size_t system = given->word_count > 0 ? 0 : known;
  while (system < known && strcmp(given->words[0], systems[system].name) != 0) system++;
  if (system == known)
    return sx_fail(problem, "section build makes a pair, bundle, mat or curves; see --help");
  build_job job = {0};
  sx_bead_plan plan = {0};
  char coeffs[PATH_MAX];
  if (!take_common(given, &job, systems[system].lay != build_curves, problem)) return false;
  const bool built = systems[system].lay(given, &job, problem) &&
                     name_coeffs(&job, coeffs, problem) &&
                     sx_bead_plan_make(&plan, &job.set, &job.material, problem) &&
                     write_files(&job, &plan, problem);
  if (built) build_report(&job, &plan);
  sx_bead_plan_free(&plan);
  sx_curves_free(&job.curves);
  sx_strands_free(&job.set);
  return built;
}

const command build_command = {
    "build", "write a pair, bundle, mat or measured fibres as a data file", help, run};
