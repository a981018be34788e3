#include "build_report.h"

#include "generate/pack.h"
#include "generate/sample_measures.h"
#include "io/output.h"

enum { MOST_TYPES_SHOWN = 20 };

static void warn(const sx_finding *finding, const char *what)
{
  if (finding->count == 0) return;
  fprintf(stderr, "# warning: %d fibre(s) %s, first near (%g, %g, %g)\n", finding->count, what,
          finding->place.x, finding->place.y, finding->place.z);
}

static void report_curves(const build_job *job, FILE *stream)
{
  warn(&job->survey.overlaps, "overlap another (--pack moves them apart)");
  warn(&job->survey.kinks, "turn by over 90 degrees at one bead (rows out of order?)");
  if (job->curves.flat)
    fputs("# warning: the table has no z, so the fibres lie at z = 0\n", stderr);
  if (*job->curves.radii && !job->material.classes)
    fprintf(stderr,
            "# warning: the file's radii, in %s, are not used; give --classes, or no shape, to use "
            "them\n",
            job->curves.radii);
  for (const char *note = job->curves.notes; *note; note += strcspn(note, "\n") + 1)
    fprintf(stream, "# %.*s\n", (int)strcspn(note, "\n"), note);
}

static void report_sample(const build_job *job, const sx_bead_plan *plan, FILE *stream)
{
  const sx_box *box = &job->set.box;
  const sx_sample_measures of = sx_measure_sample(&job->set, job->material.shape, job->kinds);
  if (job->yarn || job->mat)
    fprintf(stream, "# lengths: mean %.6g, coefficient of variation %.3f\n", of.mean_length,
            of.length_cv);
  if (job->yarn) fprintf(stream, "# steepest angle to the axis: %.1f degrees\n", of.steepest_to_x);
  if (job->yarn && box->periodic[0]) fprintf(stream, "# period along x: %.9g\n", box->edge[0].x);
  for (int kind = 0; job->material.classes && kind < job->kinds; kind++) {
    const int last = (kind + 1) * plan->types_per_kind;
    fprintf(stream, "# class %d: %d fibre(s) of radius %g, atom type %d", kind + 1, of.fibres[kind],
            job->material.shape[kind].half[0], last + 1 - plan->types_per_kind);
    fprintf(stream, plan->types_per_kind > 1 ? " and %d\n" : "\n", last);
  }
  if (job->mat) {
    const double depth = job->film > 0 ? job->film : box->edge[2].z;
    fprintf(stream, "# volume fraction: %.4f\n",
            of.volume / (box->edge[0].x * box->edge[1].y * depth));
  }
  if (job->mat || job->packed)
    fprintf(stream, "# orientation: xx %.3f, yy %.3f, zz %.3f\n", of.orientation.x,
            of.orientation.y, of.orientation.z);
  if (job->packed)
    fprintf(stream,
            "# curvature: rms %.3g, largest %.3g; times R1 + R2 at most %.3f (good up to %g)\n",
            of.rms_curvature, of.most_curvature, of.most_bending, SX_MOST_BENDING);
}

void build_report(const build_job *job, const sx_bead_plan *plan)
{
  FILE *stream = sx_output_is_standard(job->output) ? stderr : stdout;
  const sx_material *material = &job->material;
  const bool *periodic = job->set.box.periodic;
  report_curves(job, stream);
  fprintf(stream,
          "# %zu fibres, %zu beads, %d atom type(s); for atom_style %s and boundary %c %c %c\n",
          job->set.strands.count, job->set.beads.count, plan->kinds * plan->types_per_kind,
          material->style->name, "fp"[periodic[0]], "fp"[periodic[1]], "fp"[periodic[2]]);
  if (job->yarn || job->mat || job->packed || material->classes) report_sample(job, plan, stream);
  for (int kind = 0; material->young > 0 && kind < plan->kinds; kind++)
    fprintf(stream, "# EA = %.9g, EI = %.9g\n",
            material->young * sx_shape_area(&material->shape[kind]),
            material->young * sx_shape_moment(&material->shape[kind]));
  if (job->coeffs && sx_output_is_standard(job->coeffs)) return;
  if (job->coeffs) fprintf(stream, "# after read_data: include %s\n", job->coeffs);
  if (!job->coeffs || plan->beam_types.count <= MOST_TYPES_SHOWN)
    sx_write_coefficients(plan, stream);
}
