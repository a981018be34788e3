#include "io/dump_bonds.h"

#include "io/bead_chains.h"

#include <stdlib.h>

/* To the nearest image along the edges that `boundary` does not close. 0 if an atom is missing. */
static double bond_length(const sx_bead_file *file, const char boundary[4],
                          const sx_read_bond *bond)
{
  const sx_read_atom *from = sx_find_atom(file, bond->atom[0]),
                     *to = sx_find_atom(file, bond->atom[1]);
  if (!from || !to) return 0;
  sx_vector way = sx_box_fractions(&file->box, sx_minus(to->position, from->position));
  for (int k = 0; k < 3; k++)
    if (!*boundary || boundary[k] == 'p') way.at[k] -= round(way.at[k]);
  return sx_norm(sx_box_step(&file->box, way));
}

bool sx_bonds_from_data(sx_bead_file *frame, const char *name, sx_bead_file *data,
                        const char *data_name, sx_data_misfit *misfit, sx_problem *problem)
{
  if (!sx_sort_atoms(frame, name, problem) || !sx_sort_atoms(data, data_name, problem))
    return false;
  sx_read_atom *atoms = frame->atoms.items;
  *misfit = (sx_data_misfit){.absent = (long long)data->atoms.count};
  for (sx_read_atom *atom = atoms; atom < atoms + frame->atoms.count; atom++) {
    const sx_read_atom *known = sx_find_atom(data, atom->id);
    if (!known)
      return sx_fail(problem,
                     "atom %lld of the dump is not in %s; give a data file of the same system, "
                     "such as one from write_data",
                     atom->id, data_name);
    misfit->absent--;
    if (!atom->type) atom->type = known->type;
    if (!atom->molecule) atom->molecule = known->molecule;
  }
  if (frame->atom_types < data->atom_types) frame->atom_types = data->atom_types;
  frame->bond_types = data->bond_types;
  const sx_read_bond *bonds = data->bonds.items;
  for (const sx_read_bond *bond = bonds; bond < bonds + data->bonds.count; bond++) {
    /* A bond to an atom that neither file has is kept, to be refused. */
    bool cut = false;
    for (int k = 0; k < 2; k++)
      cut |= !sx_find_atom(frame, bond->atom[k]) && sx_find_atom(data, bond->atom[k]);
    if (!cut && !sx_array_append(&frame->bonds, bond, 1, sizeof *bond, problem)) return false;
    misfit->stretched +=
        bond_length(frame, frame->boundary, bond) > 2 * bond_length(data, frame->boundary, bond);
  }
  return true;
}

static int by_molecule_and_id(const void *one, const void *other)
{
  const sx_read_atom *a = one, *b = other;
  if (a->molecule != b->molecule) return a->molecule > b->molecule ? 1 : -1;
  return (a->id > b->id) - (a->id < b->id);
}

bool sx_bonds_from_molecules(sx_bead_file *frame, const char *name, sx_problem *problem)
{
  sx_read_atom *atoms = frame->atoms.items;
  qsort(atoms, frame->atoms.count, sizeof *atoms, by_molecule_and_id);
  frame->bond_types = 1;
  for (size_t i = 0; i < frame->atoms.count; i++) {
    if (!atoms[i].type)
      return sx_fail(problem, "%s has no column type; name a data file with --data", name);
    if (i == 0 || !atoms[i].molecule || atoms[i].molecule != atoms[i - 1].molecule) continue;
    const sx_read_bond bond = {{atoms[i - 1].id, atoms[i].id}, atoms[i].line, 1};
    if (!sx_array_append(&frame->bonds, &bond, 1, sizeof bond, problem)) return false;
  }
  return sx_sort_atoms(frame, name, problem);
}

bool sx_check_guessed_order(const sx_strands *set, sx_problem *problem)
{
  for (size_t f = 0; f < set->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(set, f);
    for (int i = 1; i < sx_strand_bonds(strand); i++)
      if (sx_dot(sx_strand_bond(set, strand, i - 1), sx_strand_bond(set, strand, i)) < 0)
        return sx_fail(problem,
                       "molecule %lld turns back on itself in the order of its atom IDs; name a "
                       "data file with its bonds in --data",
                       strand->molecule);
  }
  return true;
}
