#include "io/bead_chains.h"

#include <stdlib.h>

typedef struct {
  int count, to[2];
  bool visited;
} links;

typedef struct {
  const sx_chain_rules *rules;
  const sx_read_atom *atoms; /* by ascending ID */
  int count;
  links *links;
  sx_strands *set;
} graph;

/* Compares what begins with a long long: an atom by its ID, or a molecule ID. */
static int by_leading_id(const void *one, const void *other)
{
  const long long a = *(const long long *)one, b = *(const long long *)other;
  return (a > b) - (a < b);
}

bool sx_sort_atoms(sx_bead_file *file, const char *name, sx_problem *problem)
{
  sx_read_atom *atoms = file->atoms.items;
  qsort(atoms, file->atoms.count, sizeof *atoms, by_leading_id);
  for (size_t i = 1; i < file->atoms.count; i++)
    if (atoms[i].id == atoms[i - 1].id)
      return sx_fail(problem, "%s, line %lld: atom %lld is also on line %lld", name, atoms[i].line,
                     atoms[i].id, atoms[i - 1].line);
  return true;
}

const sx_read_atom *sx_find_atom(const sx_bead_file *file, long long id)
{
  return bsearch(&id, file->atoms.items, file->atoms.count, sizeof(sx_read_atom), by_leading_id);
}

static bool link_bond(graph *beads, const sx_bead_file *file, const sx_read_bond *bond,
                      sx_problem *problem)
{
  const char *name = beads->rules->name;
  int end[2];
  for (int k = 0; k < 2; k++) {
    const sx_read_atom *atom = sx_find_atom(file, bond->atom[k]);
    if (!atom)
      return sx_fail(problem, "%s, line %lld: there is no atom %lld", name, bond->line,
                     bond->atom[k]);
    end[k] = (int)(atom - beads->atoms);
  }
  if (end[0] == end[1])
    return sx_fail(problem, "%s, line %lld: an atom is bonded to itself", name, bond->line);
  for (int k = 0; k < 2; k++) {
    links *own = &beads->links[end[k]];
    for (int i = 0; i < own->count; i++)
      if (own->to[i] == end[1 - k]) return true;
    if (own->count == 2)
      return sx_fail(problem,
                     "%s, line %lld: atom %lld has a third bond, and a fibre cannot branch; "
                     "leave cross-links out with --bondtypes",
                     name, bond->line, bond->atom[k]);
    own->to[own->count++] = end[1 - k];
  }
  return true;
}

static sx_vector bond_fractions(const graph *beads, int from, int to)
{
  const sx_vector step = sx_minus(beads->atoms[to].position, beads->atoms[from].position);
  return sx_box_fractions(&beads->set->box, step);
}

/* As in LAMMPS, a bond leads to the nearest image, whatever the image flags say. */
static sx_vector images_crossed(const graph *beads, int from, int to)
{
  sx_vector crossed = bond_fractions(beads, from, to);
  for (int k = 0; k < 3; k++)
    crossed.at[k] = beads->set->box.periodic[k] ? -round(crossed.at[k]) : 0;
  return crossed;
}

/* A data file does not say which faces are periodic. Image flags and bonds that cross show some,
 * but a box that is shrunk onto its beads also has bonds longer than half of it. */
static void judge_boundary(const graph *beads, bool walled[3])
{
  sx_box *box = &beads->set->box;
  double longest = 0;
  bool crossed[3] = {false};
  for (int i = 0; i < beads->count; i++) {
    for (int k = 0; k < 3; k++) box->periodic[k] |= beads->atoms[i].image.at[k] != 0;
    for (int link = 0; link < beads->links[i].count; link++) {
      sx_vector nearest = bond_fractions(beads, i, beads->links[i].to[link]);
      for (int k = 0; k < 3; k++) {
        crossed[k] |= fabs(nearest.at[k]) > 0.5;
        nearest.at[k] -= round(nearest.at[k]);
      }
      longest = fmax(longest, sx_norm(sx_box_step(box, nearest)));
    }
  }
  for (int k = 0; k < 3; k++) {
    const double thickness = sx_box_thickness(box, k);
    walled[k] = !box->periodic[k] &&
                (thickness < beads->rules->diameter || (crossed[k] && thickness <= 2 * longest));
    box->periodic[k] |= crossed[k] && !walled[k];
    if (!beads->rules->boundary) continue;
    box->periodic[k] = beads->rules->boundary[k] == 'p';
    walled[k] = !box->periodic[k];
  }
}

static bool follow_chain(graph *beads, int first, sx_problem *problem)
{
  sx_strands *set = beads->set;
  const sx_read_atom *head = &beads->atoms[first];
  const bool closed = beads->links[first].count == 2;
  const int kind = sx_type_ranges_hold(&beads->rules->second_kind, head->type);
  if (!sx_strands_begin(set, (sx_strand){.kind = kind, .closed = closed}, problem)) return false;
  sx_strand *strand = sx_strand_at(set, set->strands.count - 1);
  strand->molecule = head->molecule;
  sx_vector start = head->image;
  for (int k = 0; k < 3; k++) start.at[k] *= set->box.periodic[k];
  sx_vector image = start;
  for (int at = first, previous = -1; !beads->links[at].visited;) {
    const sx_read_atom *atom = &beads->atoms[at];
    links *own = &beads->links[at];
    own->visited = true;
    if (atom->molecule != head->molecule) strand->molecule = 0;
    if (sx_type_ranges_hold(&beads->rules->second_kind, atom->type) != kind)
      return sx_fail(problem,
                     "atoms %lld and %lld lie on one fibre, but --types2 gives them "
                     "different cross-sections",
                     head->id, atom->id);
    if (!sx_strands_add_bead(set, sx_add_scaled(atom->position, 1, sx_box_step(&set->box, image)),
                             problem))
      return false;
    if (beads->rules->order && !sx_array_append(beads->rules->order, &at, 1, sizeof at, problem))
      return false;
    if (own->count == 1 && previous >= 0) break;
    /* A ring sets out towards the lower ID, so that the order of the bonds does not matter. */
    const int next =
        own->to[previous < 0 ? closed && own->to[1] < own->to[0] : own->to[0] == previous];
    image = sx_add_scaled(image, 1, images_crossed(beads, at, next));
    previous = at;
    at = next;
  }
  if (closed) strand->winding = sx_box_step(&set->box, sx_minus(image, start));
  return true;
}

static bool settle_molecules(sx_strands *set, sx_problem *problem)
{
  const size_t count = set->strands.count;
  if (count == 0) return sx_fail(problem, "no bonds join the beads into fibres");
  long long *ids = malloc(count * sizeof *ids);
  if (!ids) return sx_fail(problem, "out of memory");
  for (size_t f = 0; f < count; f++) ids[f] = sx_strand_at(set, f)->molecule;
  qsort(ids, count, sizeof *ids, by_leading_id);
  bool distinct = ids[0] > 0;
  for (size_t f = 1; f < count; f++) distinct &= ids[f] != ids[f - 1];
  for (size_t f = 0; f < count && !distinct; f++) sx_strand_at(set, f)->molecule = (long long)f + 1;
  free(ids);
  return true;
}

static bool find_chains(graph *beads, const sx_bead_file *file, sx_chain_findings *findings,
                        sx_problem *problem)
{
  const sx_read_bond *bonds = file->bonds.items;
  for (size_t i = 0; i < file->bonds.count; i++)
    if (sx_type_ranges_hold(&beads->rules->bond_types, bonds[i].type) &&
        !link_bond(beads, file, &bonds[i], problem))
      return false;
  judge_boundary(beads, findings->walled);
  for (int i = 0; i < beads->count; i++) findings->loose_beads += beads->links[i].count == 0;
  /* Open fibres first, each from an end. What is left are rings. */
  for (int degree = 1; degree <= 2; degree++)
    for (int i = 0; i < beads->count; i++)
      if (beads->links[i].count == degree && !beads->links[i].visited &&
          !follow_chain(beads, i, problem))
        return false;
  return settle_molecules(beads->set, problem);
}

bool sx_chain_beads(sx_bead_file *file, const sx_chain_rules *rules, sx_strands *set,
                    sx_chain_findings *findings, sx_problem *problem)
{
  *findings = (sx_chain_findings){0};
  if (!sx_sort_atoms(file, rules->name, problem)) return false;
  graph beads = {rules, file->atoms.items, (int)file->atoms.count,
                 calloc(file->atoms.count, sizeof(links)), set};
  if (!beads.links) return sx_fail(problem, "out of memory");
  set->box = file->box;
  const bool chained = find_chains(&beads, file, findings, problem);
  free(beads.links);
  return chained;
}
