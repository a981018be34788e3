#include "compute_section_atom.h"

#include "atom.h"
#include "error.h"
#include "memory.h"
#include "pair_section.h"
#include "section_library.h"
#include "update.h"

#include <algorithm>

using namespace LAMMPS_NS;

enum { GAP, LINE_FORCE, LENGTH = LINE_FORCE + 3, CURVATURE, COLUMNS };

ComputeSectionAtom::ComputeSectionAtom(LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg)
{
  if (narg > 3) error->all(FLERR, "Compute section/atom takes no arguments, but got '{}'", arg[3]);
  peratom_flag = 1;
  size_peratom_cols = COLUMNS;
}

ComputeSectionAtom::~ComputeSectionAtom()
{
  memory->destroy(array_atom);
}

void ComputeSectionAtom::init()
{
  if (PairSection::instances(force).empty())
    error->all(FLERR, "Compute section/atom needs pair style section/disk or section/rect");
}

void ComputeSectionAtom::compute_peratom()
{
  invoked_peratom = update->ntimestep;
  if (atom->nmax > rows) {
    rows = atom->nmax;
    memory->destroy(array_atom);
    memory->create(array_atom, rows, COLUMNS, "section/atom:array");
  }
  for (int i = 0; i < atom->nlocal; i++) std::fill_n(array_atom[i], COLUMNS, 0.0);

  std::vector<sx_measurement> measured(atom->nlocal);
  for (PairSection *pair : PairSection::instances(force)) {
    pair->measure(measured.data());
    for (int i = 0; i < atom->nlocal; i++) {
      const sx_measurement &piece = measured[i];
      if (!(atom->mask[i] & groupbit) || piece.length == 0) continue;
      double *row = array_atom[i];
      row[GAP] = row[LENGTH] == 0 ? piece.gap : std::min(row[GAP], piece.gap);
      for (int k = 0; k < 3; k++) row[LINE_FORCE + k] += piece.force[k] / piece.length;
      row[LENGTH] = piece.length;
      row[CURVATURE] = piece.curvature;
    }
  }
}

double ComputeSectionAtom::memory_usage()
{
  return static_cast<double>(rows) * int{COLUMNS} * sizeof(double);
}
