#include "section_team.h"

#include "section_threads.h"

#include <climits>
#include <new>
#include <numeric>

using namespace LAMMPS_NS;

// Screening a pair costs as much as this many sections.
static constexpr double PAIR_COST = 3;
// At least one pair in this many is shared, or there would be nothing to even the load with.
static constexpr size_t LEAST_SHARED = 8;
// The threads gather in alternating stripes of pieces, since the written ones lie together.
static constexpr size_t STRIPE = 1024;

static int second_of(const sx_pair &pair)
{
  return pair.second & ~SX_OWN_END;
}

SectionTeam::Plan SectionTeam::plan(int threads, std::vector<sx_pair> &pairs)
{
  const int parts = section_parts(threads, pairs.size());
  if (parts == 1) return {};
  std::vector<int> range(parts + 1, 0);
  for (int n = 1; n < parts; n++)
    range[n] = std::max(range[n - 1], pairs[section_part(n, parts, pairs.size()).begin].first);
  range[parts] = INT_MAX;

  Plan made = {{0}, {}};
  std::vector<sx_pair> shared;
  size_t kept = 0;
  for (int n = 0; n < parts; n++) {
    const SectionPart part = section_part(n, parts, pairs.size());
    const size_t spare = part.end - (part.end - part.begin) / LEAST_SHARED;
    for (size_t at = part.begin; at < part.end; at++) {
      const sx_pair pair = pairs[at];
      if (at < spare && std::min(pair.first, second_of(pair)) >= range[n] &&
          std::max(pair.first, second_of(pair)) < range[n + 1])
        pairs[kept++] = pair;
      else
        shared.push_back(pair);
    }
    made.own.push_back(kept);
  }
  std::copy(shared.begin(), shared.end(), pairs.data() + kept);
  for (int n = 0; n <= parts; n++) made.shared.push_back(kept + shared.size() * n / parts);
  return made;
}

void SectionTeam::make_room(size_t threads, size_t pieces)
{
  active = std::max(active, threads);
  members.resize(std::max(members.size(), active));
  for (Member &member : members) {
    if (member.written.size() >= pieces) continue;
    member.written.assign(pieces + pieces / 8, 0);
    member.gradient.reset(
        static_cast<sx_gradient *>(std::calloc(member.written.size(), sizeof(sx_gradient))));
    if (!member.gradient) throw std::bad_alloc();
  }
}

// Moves the borders of the shared pairs by half of what would have evened the last call's load.
static void even_out(std::vector<size_t> &border, const std::vector<double> &load, double per_pair)
{
  const double mean =
      std::accumulate(load.begin(), load.end(), 0.0) / static_cast<double>(load.size());
  double excess = 0;
  for (size_t n = 1; n < load.size(); n++) {
    excess += load[n - 1] - mean;
    const double wanted = static_cast<double>(border[n]) - 0.5 * excess / per_pair;
    border[n] = static_cast<size_t>(
        std::clamp(wanted, static_cast<double>(border[n - 1]), static_cast<double>(border.back())));
  }
}

void SectionTeam::run(Plan &plan, sx_kernel *kernel, const sx_interaction &interaction,
                      const std::vector<sx_piece> &pieces, const std::vector<sx_pair> &pairs,
                      sx_tally &tally)
{
  if (plan.own.empty() || tally.gap || tally.virial)
    return kernel(&interaction, pieces.data(), pairs.data(), pairs.size(), &tally);

  const size_t parts = plan.own.size() - 1;
  make_room(parts, pieces.size());
  std::vector<sx_tally> found(parts);
  std::vector<double> load(parts);
  in_parts(static_cast<int>(parts), parts, [&](const SectionPart &part) {
    const size_t n = part.number;
    const size_t own = plan.own[n + 1] - plan.own[n], shared = plan.shared[n + 1] - plan.shared[n];
    sx_tally mine = tally;
    mine.sections = 0;
    kernel(&interaction, pieces.data(), pairs.data() + plan.own[n], own, &mine);

    const sx_pair *rest = pairs.data() + plan.shared[n];
    char *written = members[n].written.data();
    for (size_t at = 0; at < shared; at++)
      written[rest[at].first] = written[second_of(rest[at])] = 1;
    mine.gradient = members[n].gradient.get();
    kernel(&interaction, pieces.data(), rest, shared, &mine);
    found[n] = mine;
    load[n] = static_cast<double>(mine.sections) + PAIR_COST * static_cast<double>(own + shared);
  });
  even_out(plan.shared, load,
           std::accumulate(load.begin(), load.end(), 0.0) / static_cast<double>(pairs.size()));
  for (const sx_tally &mine : found) {
    if (mine.least_gap >= tally.least_gap) continue;
    tally.least_gap = mine.least_gap;
    std::copy_n(mine.closest, 2, tally.closest);
  }
}

static void move_onto(sx_gradient &sum, sx_gradient &term)
{
  for (int k = 0; k < 3; k++) {
    sum.bead[k] += term.bead[k];
    sum.before[k] += term.before[k];
    sum.after[k] += term.after[k];
  }
  sum.energy += term.energy;
  term = {};
}

void SectionTeam::gather(std::vector<sx_gradient> &gradient)
{
  if (active == 0) return;
  const size_t count = gradient.size(), stride = active * STRIPE;
  in_parts(static_cast<int>(active), active, [&](const SectionPart &part) {
    for (size_t start = part.begin * STRIPE; start < count; start += stride)
      for (size_t n = 0; n < active; n++) {
        char *written = members[n].written.data();
        sx_gradient *terms = members[n].gradient.get();
        for (size_t i = start, stop = std::min(start + STRIPE, count); i < stop; i++) {
          if (!written[i]) continue;
          move_onto(gradient[i], terms[i]);
          written[i] = 0;
        }
      }
  });
  active = 0;
}
