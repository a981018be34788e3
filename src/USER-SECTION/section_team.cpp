#include "section_team.h"

#include "section_threads.h"

using namespace LAMMPS_NS;

void SectionTeam::run(int threads, sx_kernel *kernel, const sx_interaction &interaction,
                      const std::vector<sx_piece> &pieces, const std::vector<sx_pair> &pairs,
                      sx_tally &tally)
{
  const int parts = section_parts(threads, pairs.size());
  if (parts == 1) return kernel(&interaction, pieces.data(), pairs.data(), pairs.size(), &tally);

  active = std::max<size_t>(active, parts - 1);
  members.resize(std::max(members.size(), active));
  for (size_t n = 0; n < active; n++) {
    members[n].gradient.resize(pieces.size());
    members[n].written.resize(pieces.size() / BLOCK + 1);
  }
  std::vector<sx_tally> found(parts);
  in_parts(parts, pairs.size(), [&](const SectionPart &part) {
    sx_tally own = tally;
    if (part.number > 0) {
      Member &member = members[part.number - 1];
      own.gradient = member.gradient.data();
      char *written = member.written.data();
      for (size_t n = part.begin; n < part.end; n++)
        written[pairs[n].first / BLOCK] = written[(pairs[n].second & ~SX_OWN_END) / BLOCK] = 1;
    }
    kernel(&interaction, pieces.data(), pairs.data() + part.begin, part.end - part.begin, &own);
    found[part.number] = own;
  });
  for (const sx_tally &own : found) {
    if (own.least_gap >= tally.least_gap) continue;
    tally.least_gap = own.least_gap;
    std::copy_n(own.closest, 2, tally.closest);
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
  const size_t blocks = gradient.size() / BLOCK + 1, parts = active + 1;
  in_parts(static_cast<int>(parts), parts, [&](const SectionPart &part) {
    // Interleaved, since the written blocks lie together.
    for (size_t block = part.begin; block < blocks; block += parts)
      for (size_t n = 0; n < active; n++) {
        if (!members[n].written[block]) continue;
        const size_t stop = std::min((block + 1) * BLOCK, gradient.size());
        for (size_t i = block * BLOCK; i < stop; i++)
          move_onto(gradient[i], members[n].gradient[i]);
      }
  });
  for (Member &member : members) std::fill(member.written.begin(), member.written.end(), 0);
  active = 0;
}

double SectionTeam::memory_usage() const
{
  size_t bytes = 0;
  for (const Member &member : members) bytes += member.gradient.size() * sizeof(sx_gradient);
  return static_cast<double>(bytes);
}
