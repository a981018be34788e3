// The paper behind the laws, for LAMMPS's reminder of what a run should cite.
#ifndef LMP_SECTION_CITATION_H
#define LMP_SECTION_CITATION_H

#include "citeme.h"
#include "lammps.h"

namespace LAMMPS_NS
{

inline void cite_section_laws(LAMMPS *lmp)
{
  if (!lmp->citeme) return;
  lmp->citeme->add(
      "USER-SECTION package: doi:10.48550/arXiv.2411.19035\n\n"
      "@Misc{Borkovic24,\n"
      " author = {A. Borkovi{\\'c} and M. H. Gfrerer and R. A. Sauer},\n"
      " title = {On analytical integration of interaction potentials between cylindrical and\n"
      "          rectangular bodies with a focus on {van der Waals} attraction},\n"
      " year = 2024,\n"
      " eprint = {2411.19035},\n"
      " archivePrefix = {arXiv},\n"
      " doi = {10.48550/arXiv.2411.19035}\n"
      "}\n\n");
}

} // namespace LAMMPS_NS

#endif
