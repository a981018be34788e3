// The timings and counts that LAMMPS prints after a run.
#ifndef LMP_SECTION_FINISH_H
#define LMP_SECTION_FINISH_H

#include "pointers.h"
#include "update.h"

#include <utility>

#if __has_include("finish.h")
#include "finish.h"
#else
namespace LAMMPS_NS
{
// LAMMPS exports this class, which has no data of its own, but does not install its header.
class Finish : protected Pointers
{
 public:
  Finish(LAMMPS *);
  void end(int);
};
} // namespace LAMMPS_NS
#endif

namespace LAMMPS_NS
{

// Without the statistics of LAMMPS's own minimizer, and without a speed in time steps.
inline void print_closing_statistics(LAMMPS *lmp)
{
  const int kind = std::exchange(lmp->update->whichflag, 0);
  const double step = std::exchange(lmp->update->dt, 0);
  Finish(lmp).end(1);
  lmp->update->whichflag = kind;
  lmp->update->dt = step;
}

} // namespace LAMMPS_NS

#endif
