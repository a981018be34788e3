#include "io/bead_writer.h"

#include "io/number_line.h"

#include <stdlib.h>

/* Bonds that differ by less than this fraction have one rest length. */
static const double same_length = 1e-7;
/* Coordinates are written with 15 digits, so a bond must be this fraction of them at least. */
static const double resolution = 1e-8;

static bool add_bond(sx_bead_plan *plan, const sx_strand *strand, int bead, sx_problem *problem)
{
  const sx_beam_type type = {sx_norm(sx_strand_bond(plan->set, strand, bead)), strand->kind,
                             plan->bonds++};
  const double remoteness = sx_norm(sx_strand_bead(plan->set, strand, bead));
  if (!(type.length > resolution * remoteness))
    return sx_fail(problem,
                   "a bond of length %g is lost in rounding, %g away from the origin; check that "
                   "all lengths are in one unit",
                   type.length, remoteness);
  if (plan->beam_types.count > 0) {
    const sx_beam_type *last = (sx_beam_type *)plan->beam_types.items + plan->beam_types.count - 1;
    if (last->kind == type.kind && fabs(type.length / last->length - 1) < same_length) return true;
  }
  return sx_array_append(&plan->beam_types, &type, 1, sizeof type, problem);
}

bool sx_bead_plan_make(sx_bead_plan *plan, const sx_strands *set, const sx_material *material,
                       sx_problem *problem)
{
  *plan = (sx_bead_plan){.set = set, .material = material, .kinds = 1, .types_per_kind = 1};
  double length[SX_MOST_KINDS] = {0}, shares[SX_MOST_KINDS] = {0};
  for (size_t f = 0; f < set->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(set, f);
    for (int i = 0; i < sx_strand_bonds(strand); i++) {
      if (!add_bond(plan, strand, i, problem)) return false;
      length[strand->kind] += sx_norm(sx_strand_bond(set, strand, i));
    }
    shares[strand->kind] += material->one_type ? strand->beads : sx_strand_bonds(strand);
    plan->angles += strand->closed ? strand->beads : strand->beads - 2;
    if (strand->kind >= plan->kinds) plan->kinds = strand->kind + 1;
    if (!strand->closed && !material->one_type) plan->types_per_kind = 2;
  }
  for (int kind = 0; kind < plan->kinds; kind++)
    plan->bead_mass[kind] = material->mass_density * sx_shape_area(&material->shape[kind]) *
                            length[kind] / shares[kind];
  return true;
}

void sx_bead_plan_free(sx_bead_plan *plan)
{
  free(plan->beam_types.items);
}

static void write_header(const sx_bead_plan *plan, FILE *stream)
{
  const bool *periodic = plan->set->box.periodic;
  fprintf(stream, "LAMMPS data file from section build, for boundary %c %c %c\n\n",
          "fp"[periodic[0]], "fp"[periodic[1]], "fp"[periodic[2]]);
  fprintf(stream, "%zu atoms\n%lld bonds\n%lld angles\n", plan->set->beads.count, plan->bonds,
          plan->angles);
  fprintf(stream, "%d atom types\n%zu bond types\n%zu angle types\n\n",
          plan->kinds * plan->types_per_kind, plan->beam_types.count, plan->beam_types.count);
  sx_box_write(&plan->set->box, stream);
  fputs("\nMasses\n\n", stream);
  for (int kind = 0; kind < plan->kinds; kind++)
    for (int end = 0; end < plan->types_per_kind; end++)
      fprintf(stream, "%d %.12g\n", 1 + kind * plan->types_per_kind + end,
              plan->bead_mass[kind] / (1 + end));
}

static void write_atoms(const sx_bead_plan *plan, FILE *stream)
{
  const sx_strands *set = plan->set;
  fprintf(stream, "\nAtoms # %s\n\n", plan->material->style->name);
  for (size_t f = 0; f < set->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(set, f);
    for (int i = 0; i < strand->beads; i++) {
      const bool end = !strand->closed && (i == 0 || i == strand->beads - 1);
      const int type = 1 + strand->kind * plan->types_per_kind + (end && plan->types_per_kind > 1);
      sx_box_write_atom(&set->box, plan->material->style, strand->first + i + 1, strand->molecule,
                        type, sx_strand_bead(set, strand, i), stream);
    }
  }
}

/* The Bonds section for two members, the Angles section for three. */
static void write_links(const sx_bead_plan *plan, int members, FILE *stream)
{
  const sx_beam_type *types = plan->beam_types.items;
  long long id = 0, bond = 0;
  size_t type = 0;
  fprintf(stream, "\n%s\n\n", members == 2 ? "Bonds" : "Angles");
  for (size_t f = 0; f < plan->set->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(plan->set, f);
    const int first = strand->first + 1, beads = strand->beads;
    for (int i = 0; i < sx_strand_bonds(strand); i++, bond++) {
      if (type < plan->beam_types.count && types[type].first_bond == bond) type++;
      if (!strand->closed && i + members > beads) continue;
      sx_number_line line = {0};
      sx_number_line_whole(&line, ++id);
      sx_number_line_whole(&line, (long long)type);
      for (int k = 0; k < members; k++) sx_number_line_whole(&line, first + (i + k) % beads);
      sx_number_line_write(&line, stream);
    }
  }
}

void sx_write_beads(const sx_bead_plan *plan, FILE *stream)
{
  write_header(plan, stream);
  write_atoms(plan, stream);
  write_links(plan, 2, stream);
  if (plan->angles > 0) write_links(plan, 3, stream);
}

/* K (r - h)^2 with K = EA/(2h), and K (1 + cos theta) with K = EI/h. The harmonic angle clamps
 * sin theta, which makes a nearly straight fibre too soft. */
static void write_beam_lines(const sx_bead_plan *plan, FILE *stream)
{
  const sx_material *material = plan->material;
  const sx_beam_type *types = plan->beam_types.items;
  fputs("bond_style harmonic\nangle_style cosine\n", stream);
  for (size_t i = 0; i < plan->beam_types.count; i++) {
    const sx_shape *shape = &material->shape[types[i].kind];
    const double length = types[i].length;
    fprintf(stream, "bond_coeff %zu %.13g %.13g\nangle_coeff %zu %.13g\n", i + 1,
            material->young * sx_shape_area(shape) / (2 * length), length, i + 1,
            material->young * sx_shape_moment(shape) / length);
  }
}

/* pair_coeff needs a pair style and a potential, which only the deck knows. So these lines wait for
 * a variable, and the file can be included before pair_style too. */
static void write_shape_lines(const sx_bead_plan *plan, FILE *stream)
{
  fputs("# The shape of each class. To apply them, include this file after lines like these:\n"
        "#   pair_style section/disk CUTOFF\n"
        "#   variable section_potential string \"lj EPSILON SIGMA density RHO\"\n"
        "if \"$(is_defined(variable,section_potential))\" then",
        stream);
  for (int kind = 0; kind < plan->kinds; kind++) {
    char shape[128], types[32];
    const int last = (kind + 1) * plan->types_per_kind;
    sx_shape_format(&plan->material->shape[kind], shape, sizeof shape);
    snprintf(types, sizeof types, plan->types_per_kind > 1 ? "%d*%d" : "%d",
             last - plan->types_per_kind + 1, last);
    fprintf(stream, " &\n  \"pair_coeff %s %s ${section_potential}%s\"", types, types, shape);
  }
  fputc('\n', stream);
}

void sx_write_coefficients(const sx_bead_plan *plan, FILE *stream)
{
  if (plan->material->young > 0) write_beam_lines(plan, stream);
  if (plan->material->classes) write_shape_lines(plan, stream);
}
