#include "fix_section_minimize.h"

#include "atom.h"
#include "memory.h"
#include "section_ghosts.h"

#include <algorithm>

using namespace LAMMPS_NS;

FixSectionMinimize::FixSectionMinimize(LAMMPS *lmp, int narg, char **arg)
    : Fix(lmp, narg, arg), ghosts(std::make_unique<SectionGhosts>(lmp, static_cast<Fix *>(this))),
      vectors(SX_MINIMIZER_VECTORS)
{
  maxexchange = 3 * SX_MINIMIZER_VECTORS;
  FixSectionMinimize::grow_arrays(atom->nmax);
  atom->add_callback(Atom::GROW);
}

FixSectionMinimize::~FixSectionMinimize()
{
  atom->delete_callback(id, Atom::GROW);
  for (double *vector : vectors) memory->destroy(vector);
}

void FixSectionMinimize::init()
{
  SectionGhosts::reserve_for_fix(lmp, "Minimize/section");
}

double FixSectionMinimize::memory_usage()
{
  return static_cast<double>(atom->nmax) * maxexchange * sizeof(double);
}

// Left unset, so that the rows of ghosts never take up real memory.
void FixSectionMinimize::grow_arrays(int size)
{
  for (double *&vector : vectors)
    vector = static_cast<double *>(
        memory->srealloc(vector, 3L * size * sizeof(double), "minimize/section"));
}

void FixSectionMinimize::copy_arrays(int from, int to, int)
{
  for (double *vector : vectors) std::copy_n(&vector[3L * from], 3, &vector[3L * to]);
}

int FixSectionMinimize::pack_exchange(int i, double *buffer)
{
  for (const double *vector : vectors) buffer = std::copy_n(&vector[3L * i], 3, buffer);
  return maxexchange;
}

int FixSectionMinimize::unpack_exchange(int i, double *buffer)
{
  for (size_t n = 0; n < vectors.size(); n++) std::copy_n(buffer + 3 * n, 3, &vectors[n][3L * i]);
  return maxexchange;
}

int FixSectionMinimize::pack_forward_comm(int n, int *list, double *buffer, int, int *)
{
  return ghosts->pack(n, list, 0, buffer);
}

void FixSectionMinimize::unpack_forward_comm(int n, int first, double *buffer)
{
  ghosts->unpack(n, nullptr, first, buffer);
}

int FixSectionMinimize::pack_reverse_comm(int n, int first, double *buffer)
{
  return ghosts->pack(n, nullptr, first, buffer);
}

void FixSectionMinimize::unpack_reverse_comm(int n, int *list, double *buffer)
{
  ghosts->unpack(n, list, 0, buffer);
}
