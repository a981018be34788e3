#include "generate/twin.h"

#include "geometry/spine.h"

#include <stdlib.h>

typedef struct {
  const sx_twin *twin;
  const sx_strand *strand;
  sx_spine spine;
  long long atoms;
  sx_bounds fractions; /* of the box */
  FILE *stream;        /* NULL while planning */
} pass;

static void receive(void *receiver, sx_vector straight)
{
  pass *run = receiver;
  const sx_twin *twin = run->twin;
  const sx_vector atom = sx_spine_carry(&run->spine, straight);
  run->atoms++;
  if (run->stream)
    sx_box_write_atom(&twin->box, twin->style, run->atoms, run->strand->molecule,
                      run->strand->kind + 1, atom, run->stream);
  else
    sx_bounds_include(&run->fractions,
                      sx_box_fractions(&twin->box, sx_minus(atom, twin->box.origin)));
}

static bool trace(pass *run, size_t fibre, sx_problem *problem)
{
  const sx_twin *twin = run->twin;
  run->strand = sx_strand_at(twin->set, fibre);
  const bool upright = twin->filling[run->strand->kind].shape.kind == SX_RECT;
  return sx_spine_trace(&run->spine, twin->set, run->strand, twin->axis, upright, problem);
}

static bool fill(pass *run, size_t fibre, sx_body *body, sx_problem *problem)
{
  if (!trace(run, fibre, problem)) return false;
  const sx_filling *filling = &run->twin->filling[run->strand->kind];
  *body = (sx_body){.length = run->spine.length,
                    .closed = run->strand->closed,
                    .number = (uint64_t)run->strand->molecule,
                    .emit = receive,
                    .receiver = run};
  if (filling->pattern == SX_FILL_TUBE) return sx_fill_tube(filling, body, problem);
  if (filling->pattern != SX_FILL_EVEN) return sx_fill_lattice(filling, body, problem);
  sx_fill_even(filling, body);
  return true;
}

static bool measure_fibres(sx_twin *twin, pass *run, sx_problem *problem)
{
  double expected = 0;
  for (size_t f = 0; f < twin->set->strands.count; f++) {
    if (!trace(run, f, problem)) return false;
    const int kind = run->strand->kind;
    const sx_filling *filling = &twin->filling[kind];
    twin->fibres[kind]++;
    twin->length[kind] += run->spine.length;
    twin->creased += run->spine.most_curvature * sx_width(&filling->shape) > 2;
    expected += filling->density * sx_shape_area(&filling->shape) * run->spine.length;
  }
  if (expected <= SX_MOST_ATOMS) return true;
  return sx_fail(problem,
                 "about %.3g atoms are more than the limit of %d; check the units of the "
                 "shape and the density, or take fewer fibres",
                 expected, SX_MOST_ATOMS);
}

static bool count_atoms(sx_twin *twin, pass *run, sx_problem *problem)
{
  for (size_t f = 0; f < twin->set->strands.count; f++) {
    const long long before = run->atoms;
    sx_body body;
    if (!fill(run, f, &body, problem)) return false;
    if (run->atoms == before)
      return sx_fail(problem,
                     "fibre %lld, of length %g, is too small to hold an atom; check the "
                     "units of the shape and the density",
                     run->strand->molecule, body.length);
    twin->atoms[run->strand->kind] += run->atoms - before;
    twin->seams += body.seam;
    if (fabs(body.strain) > fabs(twin->most_strain)) twin->most_strain = body.strain;
  }
  return true;
}

static bool fit_box(sx_twin *twin, const sx_bounds *fractions, sx_problem *problem)
{
  const double margin = sx_shape_diameter(&twin->filling[0].shape);
  for (int k = 0; k < 3; k++) {
    const double low = fractions->low.at[k], high = fractions->high.at[k];
    const double room = margin / sx_box_thickness(&twin->set->box, k);
    if (twin->box.periodic[k] && fmax(-low, high) > 1 << 20)
      return sx_fail(problem, "atoms lie over a million boxes away along %c; check the box",
                     'x' + k);
    if (twin->box.periodic[k] || (low > 0 && high < 1)) continue;
    twin->protrudes[k] = !twin->walled[k];
    if (twin->walled[k])
      sx_box_resize(&twin->box, k, low > 0 ? 0 : low - room, high < 1 ? 1 : high + room);
  }
  return true;
}

bool sx_twin_plan(sx_twin *twin, sx_problem *problem)
{
  pass run = {.twin = twin, .fractions = sx_no_bounds()};
  twin->box = twin->set->box;
  const bool planned = measure_fibres(twin, &run, problem) && count_atoms(twin, &run, problem) &&
                       fit_box(twin, &run.fractions, problem);
  free(run.spine.pieces.items);
  return planned;
}

bool sx_twin_write(const sx_twin *twin, FILE *stream, sx_problem *problem)
{
  fprintf(stream, "LAMMPS data file from section atomize\n\n%lld atoms\n%d atom types\n\n",
          twin->atoms[0] + twin->atoms[1], twin->kinds);
  sx_box_write(&twin->box, stream);
  fputs("\nMasses\n\n", stream);
  for (int type = 1; type <= twin->kinds; type++) fprintf(stream, "%d %.12g\n", type, twin->mass);
  fprintf(stream, "\nAtoms # %s\n\n", twin->style->name);
  pass run = {.twin = twin, .stream = stream};
  sx_body body;
  bool written = true;
  for (size_t f = 0; written && f < twin->set->strands.count && !ferror(stream); f++)
    written = fill(&run, f, &body, problem);
  free(run.spine.pieces.items);
  return written;
}
