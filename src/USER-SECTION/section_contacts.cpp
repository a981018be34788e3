#include "section_contacts.h"

#include "atom.h"
#include "comm.h"
#include "neigh_list.h"

#include <algorithm>

using namespace LAMMPS_NS;

void SectionContacts::update(const NeighList &list, bool relinked, bool self,
                             double **cutoff_squared)
{
  if (relinked) {
    const int types = atom->ntypes + 1;
    kind_of.assign(static_cast<size_t>(types) * types, -1);
    for (int n = 0; n < static_cast<int>(kinds.size()); n++) {
      const int *type = kinds[n].type;
      kind_of[type[0] * types + type[1]] = kind_of[type[1] * types + type[0]] = n;
    }
    fibre = self ? std::vector<tagint>() : chains.fibre_ids();
  }
  if (!kinds.empty() && (relinked || drift.exceeded())) choose(list, cutoff_squared);
}

// Room that is never written costs no memory, while a vector that grows needs its size twice over.
void SectionContacts::reserve(const NeighList &list)
{
  const int types = atom->ntypes + 1, *type = atom->type;
  std::vector<size_t> listed(kinds.size(), 1);
  for (int n = 0; n < list.inum; n++) {
    const int i = list.ilist[n];
    for (int m = 0; m < list.numneigh[i]; m++) {
      const int kind = kind_of[type[i] * types + type[list.firstneigh[i][m] & NEIGHMASK]];
      if (kind >= 0) listed[kind]++;
    }
  }
  for (size_t n = 0; n < kinds.size(); n++) kinds[n].pairs.reserve(listed[n]);
}

void SectionContacts::choose(const NeighList &list, double **cutoff_squared)
{
  if (kinds[0].pairs.capacity() == 0) reserve(list);
  double bond = INFINITY;
  for (const Kind &kind : kinds)
    bond = std::min(bond, kind.law->spacing * kind.interaction.sections[0] / kind.oversampling);
  const double slack = drift.restart(bond);

  // The first thread writes straight to the kinds, and the others' pairs follow in order.
  const int parts = section_parts(comm->nthreads, list.inum);
  std::vector<std::vector<sx_pair>> later((parts - 1) * kinds.size());
  std::vector<std::vector<sx_pair> *> found;
  for (Kind &kind : kinds) {
    kind.pairs.clear();
    found.push_back(&kind.pairs);
  }
  for (auto &pairs : later) found.push_back(&pairs);
  in_parts(parts, list.inum, [&](const SectionPart &part) {
    choose_part(list, part, slack, cutoff_squared, &found[part.number * kinds.size()]);
  });
  for (size_t n = 0; n < later.size(); n++) {
    std::vector<sx_pair> &pairs = kinds[n % kinds.size()].pairs;
    pairs.insert(pairs.end(), later[n].begin(), later[n].end());
  }
  for (Kind &kind : kinds) kind.plan = SectionTeam::plan(comm->nthreads, kind.pairs);
}

void SectionContacts::choose_part(const NeighList &list, const SectionPart &part, double slack,
                                  double **cutoff_squared, std::vector<sx_pair> *const *found) const
{
  const int types = atom->ntypes + 1, *type = atom->type;
  const bool self = fibre.empty();
  std::vector<double> blend;
  for (const Kind &kind : kinds)
    blend.push_back(sx_blend(std::min(kind.interaction.sections[0], kind.interaction.sections[1])));

  for (size_t n = part.begin; n < part.end; n++) {
    const int i = list.ilist[n];
    if (!chains.has_piece(i)) continue;
    const SectionChains::Link link = chains.links[i];
    for (int m = 0; m < list.numneigh[i]; m++) {
      // special_bonds has no say: what a fibre feels of itself follows from its shape alone.
      const int j = list.firstneigh[i][m] & NEIGHMASK, kind = kind_of[type[i] * types + type[j]];
      if (j == link.before || j == link.after || kind < 0 || !chains.has_piece(j)) continue;
      if (!self && fibre[i] == fibre[j]) continue;
      const sx_piece *first = &pieces.piece[i], *second = &pieces.piece[j];
      if (!sx_pieces_may_meet(first, second, kinds[kind].law->reach + slack) ||
          !sx_pieces_may_face(first, second, blend[kind], slack))
        continue;
      sx_pair pair = type[i] == kinds[kind].type[0] ? sx_pair{i, j} : sx_pair{j, i};
      if (self && (chains.is_end(i) || chains.is_end(j))) {
        // Within this length, every rank that has both beads has those between them.
        const double length = sqrt(cutoff_squared[type[i]][type[j]]);
        if (chains.is_end(i) ? chains.near_end(i, j, length) : chains.near_end(j, i, length))
          pair.second |= SX_OWN_END;
      }
      found[kind]->push_back(pair);
    }
  }
}

// The midpoint rule's error depends on the squared spacing over the gap.
static double least_resolved_gap(const SectionContacts::Kind &kind)
{
  return kind.law->least_gap / (kind.oversampling * kind.oversampling);
}

void SectionContacts::note(const Kind &kind, const sx_tally &tally)
{
  const SectionEncounter closest = {{atom->tag[tally.closest[0]], atom->tag[tally.closest[1]]}};
  if (tally.least_gap < kind.law->core)
    (kind.law->repels ? overlapping : collapsed) = closest;
  else if (kind.law->rest_gap == 0 && tally.least_gap < least_resolved_gap(kind))
    unresolved = closest;
}

void SectionContacts::evaluate(sx_kernel *kernel, sx_tally &tally, int refinement)
{
  for (Kind &kind : kinds) {
    if (kind.pairs.empty() || kind.interaction.strength == 0) continue;
    sx_interaction interaction = kind.interaction;
    for (int &sections : interaction.sections) sections *= refinement;
    tally.least_gap = INFINITY;
    team.run(kind.plan, kernel, interaction, pieces.piece, kind.pairs, tally);
    if (refinement == 1 && tally.least_gap < INFINITY) note(kind, tally);
  }
  team.gather(pieces.gradient);
}

double SectionContacts::memory_usage() const
{
  size_t bytes = 0;
  for (const Kind &kind : kinds) bytes += kind.pairs.size() * sizeof(sx_pair);
  return static_cast<double>(bytes) + drift.memory_usage();
}
