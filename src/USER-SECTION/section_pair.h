// The parts of the pair styles that hold the library's types, which a style header must not show.
#ifndef LMP_SECTION_PAIR_H
#define LMP_SECTION_PAIR_H

#include "pair_section.h"
#include "section_contacts.h"

namespace LAMMPS_NS
{

struct PairSection::Parts {
  Parts(LAMMPS *lmp, PairSection *pair);

  SectionGhosts ghosts;
  SectionBonds bonds;
  SectionChains chains;
  SectionPieces pieces;
  SectionContacts contacts;
  SectionMaterials materials;

  sx_kernel *kernel = nullptr;
  // Of the type pairs that init_one() has been asked for; a hybrid asks only for ours.
  std::map<std::pair<int, int>, SectionMaterials::Law> laws;
};

} // namespace LAMMPS_NS

#endif
