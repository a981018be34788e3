// The pairs of pieces that may interact before the beads have moved far, by pair of atom types.
#ifndef LMP_SECTION_CONTACTS_H
#define LMP_SECTION_CONTACTS_H

#include "section_drift.h"
#include "section_materials.h"
#include "section_pieces.h"
#include "section_team.h"
#include "section_warning.h"

namespace LAMMPS_NS
{

class SectionContacts : protected Pointers
{
 public:
  struct Kind {
    int type[2]; // of the law's first and second shape
    std::shared_ptr<const sx_fibre_law> law;
    sx_interaction interaction;
    double oversampling; // the spacing that the law asks for, over that of the sections
    std::vector<sx_pair> pairs;
    SectionTeam::Plan plan = {};
  };

  SectionContacts(LAMMPS *lmp, const SectionChains &chains, SectionPieces &pieces)
      : Pointers(lmp), chains(chains), pieces(pieces), drift(lmp, chains, pieces)
  {
  }

  std::vector<Kind> kinds;

  // Before each evaluation; collective if `relinked`. `cutoff_squared` holds the distance between
  // beads at which each pair of types is listed.
  void update(const class NeighList &list, bool relinked, bool self, double **cutoff_squared);
  // Adds to `tally`, with `refinement` times the sections.
  void evaluate(sx_kernel *kernel, sx_tally &tally, int refinement = 1);

  // Two beads that this rank has seen too close, or zeros.
  SectionEncounter collapsed;   // overlap under a law without repulsion
  SectionEncounter overlapping; // and under one with
  SectionEncounter unresolved;  // a gap too narrow for the spacing of the sections

  double memory_usage() const;

 private:
  const SectionChains &chains;
  SectionPieces &pieces;
  SectionDrift drift;
  SectionTeam team;
  std::vector<int> kind_of;  // by pair of types; -1 for none
  std::vector<tagint> fibre; // each atom's, if fibres do not feel themselves

  void reserve(const class NeighList &list);
  void choose(const class NeighList &list, double **cutoff_squared);
  void choose_part(const class NeighList &list, const SectionPart &part, double slack,
                   double **cutoff_squared, std::vector<sx_pair> *const *found) const;
  void note(const Kind &kind, const sx_tally &tally);
};

} // namespace LAMMPS_NS

#endif
