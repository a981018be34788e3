#include "section_drift.h"

#include "atom.h"
#include "comm.h"
#include "neighbor.h"

#include <atomic>

using namespace LAMMPS_NS;

// Choosing the pairs costs about as much as a force call.
static constexpr bigint SHORT_LIFE = 20, LONG_LIFE = 100;
static constexpr double LEAST_SLACK = 0.1, GROWTH = 1.5;

template <class Visit> void SectionDrift::for_each_point(const SectionPart &part, Visit visit)
{
  const size_t owned = atom->nlocal, known = chains.links.size();
  double **x = atom->x;
  for (size_t i = part.begin; i < part.end; i++) {
    if (chains.links[i].after == SectionChains::NONE) continue;
    visit(start[i], x[i][0], x[i][1], x[i][2]);
    if (i < owned || !chains.has_piece(static_cast<int>(i))) continue;
    const double *back = pieces.piece[i].before, *ahead = pieces.piece[i].after;
    const size_t slot = known + 2 * (i - owned);
    visit(start[slot], x[i][0] - back[0], x[i][1] - back[1], x[i][2] - back[2]);
    visit(start[slot + 1], x[i][0] + ahead[0], x[i][1] + ahead[1], x[i][2] + ahead[2]);
  }
}

double SectionDrift::restart(double bond)
{
  if (ran_out && calls < SHORT_LIFE) slack *= GROWTH;
  if (calls > LONG_LIFE) slack /= GROWTH;
  slack = std::max(LEAST_SLACK * bond, std::min(slack, neighbor->skin));
  calls = 0;
  ran_out = false;

  const size_t known = chains.links.size();
  start.resize(known + 2 * static_cast<size_t>(atom->nghost));
  in_parts(section_parts(comm->nthreads, known), known, [&](const SectionPart &part) {
    for_each_point(part, [](auto &from, double x, double y, double z) { from = {x, y, z}; });
  });
  return slack;
}

bool SectionDrift::exceeded()
{
  calls++;
  const size_t known = chains.links.size();
  const double limit = slack * slack / 4;
  std::atomic<bool> any = false;
  in_parts(section_parts(comm->nthreads, known), known, [&](const SectionPart &part) {
    bool far = false;
    for_each_point(part, [&](const auto &from, double x, double y, double z) {
      const double moved[3] = {x - from[0], y - from[1], z - from[2]};
      far |= sx_dot(moved, moved) > limit;
    });
    if (far) any = true;
  });
  return ran_out = any;
}
