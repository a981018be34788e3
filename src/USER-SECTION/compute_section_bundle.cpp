#include "compute_section_bundle.h"

#include "atom.h"
#include "section_messages.h"
#include "update.h"

using namespace LAMMPS_NS;

enum { COLUMNS = 2 };

// Wide enough for neighbours in a twisted yarn, and clear of the round angles of tidy crossings.
static constexpr double ALIGNED_DEGREES = 25;

ComputeSectionBundle::ComputeSectionBundle(LAMMPS *lmp, int narg, char **arg)
    : ComputeSectionNear(lmp, narg, arg), degrees(ALIGNED_DEGREES)
{
  for (int at = 4; at < narg; at += 2) {
    messages->count_values("angle", narg - at, arg + at);
    degrees = messages->read_number("angle", arg[at + 1], true);
    if (degrees >= 90) messages->fail("angle must be under 90 degrees");
  }
  peratom_flag = 1;
  size_peratom_cols = COLUMNS;
}

void ComputeSectionBundle::compute_peratom()
{
  invoked_peratom = update->ntimestep;
  array_atom = make_array(atom->nmax, COLUMNS);
  auto *result = reinterpret_cast<double(*)[COLUMNS]>(array_atom[0]);
  sx_bundles bundles{degrees, {}, {}};
  const std::unique_ptr<sx_bundles, void (*)(sx_bundles *)> owner(&bundles, sx_bundles_free);
  const sx_system *any = ask([&](sx_system *system, sx_nearness_query *query) {
    return sx_bundles_add(&bundles, system, query, result);
  });
  check_memory(sx_bundles_finish(&bundles, &any->host, result));
}
