#include "compute_section_atom.h"

#include "atom.h"
#include "error.h"
#include "memory.h"
#include "pair_section.h"
#include "section_library.h"
#include "update.h"

#include <algorithm>
#include <cstring>

using namespace LAMMPS_NS;

enum { GAP, LINE_FORCE, LENGTH = LINE_FORCE + 3, CURVATURE, COLUMNS };

ComputeSectionAtom::ComputeSectionAtom(LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg)
{
  const bool work = narg > 3 && strcmp(arg[3], "work") == 0;
  if (const int known = work ? 4 : 3; narg > known)
    error->all(FLERR, "Compute section/atom takes no argument but work, and got '{}'", arg[known]);
  peratom_flag = 1;
  size_peratom_cols = work ? 0 : COLUMNS;
}

ComputeSectionAtom::~ComputeSectionAtom()
{
  memory->destroy(array_atom);
  memory->destroy(vector_atom);
}

void ComputeSectionAtom::init()
{
  if (PairSection::instances(force).empty())
    error->all(FLERR, "Compute section/atom needs pair style section/disk or section/rect");
}

void ComputeSectionAtom::compute_work()
{
  rows = std::max(rows, atom->nmax);
  memory->grow(vector_atom, rows + 1, "section/atom:work");
  std::fill_n(vector_atom, atom->nlocal, 0.0);
  for (PairSection *pair : PairSection::instances(force)) pair->add_work(vector_atom);
  for (int i = 0; i < atom->nlocal; i++)
    if (!(atom->mask[i] & groupbit)) vector_atom[i] = 0;
}

void ComputeSectionAtom::compute_peratom()
{
  invoked_peratom = update->ntimestep;
  if (size_peratom_cols == 0) return compute_work();
  if (atom->nmax > rows) {
    rows = atom->nmax;
    memory->destroy(array_atom);
    memory->create(array_atom, rows, COLUMNS, "section/atom:array");
  }
  for (int i = 0; i < atom->nlocal; i++) std::fill_n(array_atom[i], COLUMNS, 0.0);

  std::vector<sx_measurement> measured(atom->nlocal);
  std::vector<char> has_gap(atom->nlocal, 0);
  for (PairSection *pair : PairSection::instances(force)) {
    pair->measure(measured.data());
    for (int i = 0; i < atom->nlocal; i++) {
      const sx_measurement &piece = measured[i];
      if (!(atom->mask[i] & groupbit) || !piece.takes_part) continue;
      double *row = array_atom[i];
      row[GAP] = has_gap[i] ? std::min(row[GAP], piece.gap) : piece.gap;
      has_gap[i] = 1;
      if (piece.length == 0) continue; // a particle
      for (int k = 0; k < 3; k++) row[LINE_FORCE + k] += piece.force[k] / piece.length;
      row[LENGTH] = piece.length;
      row[CURVATURE] = piece.curvature;
    }
  }
}

double ComputeSectionAtom::memory_usage()
{
  return static_cast<double>(rows) * std::max(size_peratom_cols, 1) * sizeof(double);
}
