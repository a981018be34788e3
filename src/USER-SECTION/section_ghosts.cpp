#include "section_ghosts.h"

#include "bond.h"
#include "error.h"
#include "force.h"
#include "pair.h"

#include <algorithm>

using namespace LAMMPS_NS;

static void in_parallel(int parts, size_t count, sx_work *work, void *job)
{
#if defined(_OPENMP)
#pragma omp parallel for num_threads(parts) schedule(static)
#endif
  for (int number = 0; number < parts; number++) work(job, sx_part_of(number, parts, count));
}

sx_host SectionGhosts::host()
{
  static constexpr auto self = [](void *context) { return static_cast<SectionGhosts *>(context); };
  return {
      this,
      [](void *context, const sx_message *sent) { self(context)->to_ghosts(*sent); },
      [](void *context, const sx_message *sent) { self(context)->to_owners(*sent); },
      [](void *context, double *values, int count) {
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, self(context)->lmp->world);
      },
      [](void *context, double *values, int count) {
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, self(context)->lmp->world);
      },
      in_parallel,
      lmp->comm->nthreads};
}

// With newton off, LAMMPS sizes the buffers towards owners by its pair and bond styles alone.
void SectionGhosts::reserve_for_fix(const LAMMPS *lmp, const std::string &command)
{
  const Force *force = lmp->force;
  if (force->newton) return;
  if (!force->pair && !force->bond)
    lmp->error->all(FLERR, "{}: newton off needs a pair or bond style; zero will do", command);
  int &width = force->pair ? force->pair->comm_reverse_off : force->bond->comm_reverse_off;
  width = std::max<int>(width, SX_WIDEST_TO_OWNERS);
}
