// The pairs of pieces that may interact until the next reneighbouring, by pair of atom types.
#ifndef LMP_SECTION_CONTACTS_H
#define LMP_SECTION_CONTACTS_H

#include "section_materials.h"
#include "section_pieces.h"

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
  };

  SectionContacts(LAMMPS *lmp, const SectionChains &chains, SectionPieces &pieces)
      : Pointers(lmp), chains(chains), pieces(pieces)
  {
  }

  std::vector<Kind> kinds;

  // `cutoff_squared` holds the distance between beads at which each pair of types is listed.
  void rebuild(const class NeighList &list, bool self, double **cutoff_squared);
  // Adds to `tally`, with `refinement` times the sections.
  void evaluate(sx_kernel *kernel, sx_tally &tally, int refinement = 1);

  // Two beads that this rank has seen too close, or zeros.
  struct Encounter {
    tagint id[2] = {0, 0};
  };
  Encounter collapsed;   // overlap under a law without repulsion
  Encounter overlapping; // and under one with
  Encounter unresolved;  // a gap too narrow for the spacing of the sections

  double memory_usage() const;

 private:
  const SectionChains &chains;
  SectionPieces &pieces;

  void note(const Kind &kind, const sx_tally &tally);
};

} // namespace LAMMPS_NS

#endif
