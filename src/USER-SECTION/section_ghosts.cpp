#include "section_ghosts.h"

#include "bond.h"
#include "error.h"
#include "force.h"
#include "pair.h"

#include <algorithm>
#include <numeric>

using namespace LAMMPS_NS;

static void in_parallel(int parts, size_t count, sx_work *work, void *job)
{
#if defined(_OPENMP)
#pragma omp parallel for num_threads(parts) schedule(static)
#endif
  for (int number = 0; number < parts; number++) work(job, sx_part_of(number, parts, count));
}

static bool exchange(MPI_Comm world, int ranks, const void *items, const int *count, size_t size,
                     sx_array *received)
{
  // MPI counts the bytes in an int.
  if (std::accumulate(count, count + ranks, size_t{0}) * size > MAXSMALLINT) return false;
  std::vector<int> sent(ranks), coming(ranks), sent_from(ranks), coming_to(ranks);
  for (int rank = 0; rank < ranks; rank++) sent[rank] = static_cast<int>(count[rank] * size);
  MPI_Alltoall(sent.data(), 1, MPI_INT, coming.data(), 1, MPI_INT, world);
  const size_t bytes = std::accumulate(coming.begin(), coming.end(), size_t{0});
  if (bytes > MAXSMALLINT || !sx_array_reserve(received, bytes / size, size)) return false;
  std::partial_sum(sent.begin(), sent.end() - 1, sent_from.begin() + 1);
  std::partial_sum(coming.begin(), coming.end() - 1, coming_to.begin() + 1);
  // The stubs of a serial LAMMPS take no constant buffer.
  MPI_Alltoallv(const_cast<void *>(items), sent.data(), sent_from.data(), MPI_BYTE, received->items,
                coming.data(), coming_to.data(), MPI_BYTE, world);
  received->count = bytes / size;
  return true;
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
      lmp->comm->nthreads,
      [](void *context, const void *items, const int *count, size_t size, sx_array *received) {
        const LAMMPS *lammps = self(context)->lmp;
        return exchange(lammps->world, lammps->comm->nprocs, items, count, size, received);
      },
      lmp->comm->me,
      lmp->comm->nprocs};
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
