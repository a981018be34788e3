#ifdef COMMAND_CLASS
// clang-format off
CommandStyle(minimize/section,MinimizeSection);
// clang-format on
#else

#ifndef LMP_MINIMIZE_SECTION_H
#define LMP_MINIMIZE_SECTION_H

#include "command.h"

namespace LAMMPS_NS
{

class MinimizeSection : public Command
{
 public:
  MinimizeSection(LAMMPS *lmp) : Command(lmp) {}
  void command(int, char **) override;
};

} // namespace LAMMPS_NS

#endif
#endif
