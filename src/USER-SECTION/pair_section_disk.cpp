#include "pair_section_disk.h"

using namespace LAMMPS_NS;

PairSectionDisk::PairSectionDisk(LAMMPS *lmp) : PairSection(lmp, false) {}
