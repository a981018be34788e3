#include "section_contacts.h"

#include "atom.h"
#include "neigh_list.h"
#include "neighbor.h"

#include <algorithm>

using namespace LAMMPS_NS;

void SectionContacts::rebuild(const NeighList &list, bool self, double **cutoff_squared)
{
  const int types = atom->ntypes + 1, *type = atom->type;
  std::vector<Kind *> kind_of(static_cast<size_t>(types) * types);
  for (Kind &kind : kinds) {
    kind.pairs.clear();
    kind_of[kind.type[0] * types + kind.type[1]] = &kind;
    kind_of[kind.type[1] * types + kind.type[0]] = &kind;
  }
  const std::vector<tagint> fibre = self ? std::vector<tagint>() : chains.fibre_ids();

  // After a bond has broken, beads may already be half a skin from where the list has them.
  const double margin = (neighbor->ago ? 2 : 1) * neighbor->skin;

  for (int n = 0; n < list.inum; n++) {
    const int i = list.ilist[n];
    if (!chains.has_piece(i)) continue;
    const SectionChains::Link link = chains.links[i];
    for (int m = 0; m < list.numneigh[i]; m++) {
      // special_bonds has no say: what a fibre feels of itself follows from its shape alone.
      const int j = list.firstneigh[i][m] & NEIGHMASK;
      Kind *kind = kind_of[type[i] * types + type[j]];
      if (j == link.before || j == link.after || !kind || !chains.has_piece(j)) continue;
      if (!self && fibre[i] == fibre[j]) continue;
      if (!sx_pieces_may_meet(&pieces.piece[i], &pieces.piece[j], kind->law->reach + margin))
        continue;
      sx_pair pair = type[i] == kind->type[0] ? sx_pair{i, j} : sx_pair{j, i};
      if (self && (chains.is_end(i) || chains.is_end(j))) {
        // Within this length, every rank that has both beads has those between them.
        const double length = sqrt(cutoff_squared[type[i]][type[j]]);
        if (chains.is_end(i) ? chains.near_end(i, j, length) : chains.near_end(j, i, length))
          pair.second |= SX_OWN_END;
      }
      kind->pairs.push_back(pair);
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
  const Encounter closest = {{atom->tag[tally.closest[0]], atom->tag[tally.closest[1]]}};
  if (tally.least_gap < kind.law->core)
    (kind.law->repels ? overlapping : collapsed) = closest;
  else if (kind.law->rest_gap == 0 && tally.least_gap < least_resolved_gap(kind))
    unresolved = closest;
}

void SectionContacts::evaluate(sx_kernel *kernel, sx_tally &tally, int refinement)
{
  for (const Kind &kind : kinds) {
    if (kind.pairs.empty() || kind.interaction.strength == 0) continue;
    sx_interaction interaction = kind.interaction;
    for (int &sections : interaction.sections) sections *= refinement;
    tally.least_gap = INFINITY;
    kernel(&interaction, pieces.piece.data(), kind.pairs.data(), kind.pairs.size(), &tally);
    if (refinement == 1 && tally.least_gap < INFINITY) note(kind, tally);
  }
}

double SectionContacts::memory_usage() const
{
  size_t bytes = 0;
  for (const Kind &kind : kinds) bytes += kind.pairs.size() * sizeof(sx_pair);
  return static_cast<double>(bytes);
}
