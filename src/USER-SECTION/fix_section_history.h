#ifdef FIX_CLASS
// clang-format off
FixStyle(SECTION/HISTORY,FixSectionHistory);
// clang-format on
#else

#ifndef LMP_FIX_SECTION_HISTORY_H
#define LMP_FIX_SECTION_HISTORY_H

#include "fix.h"

#include <memory>
#include <string>

struct sx_history;

namespace LAMMPS_NS
{

// Internal. It keeps what the frictional contacts of a pair style or a wall remember, since only a
// fix can send that along with its atoms and put it in a restart file.
class FixSectionHistory : public Fix
{
 public:
  FixSectionHistory(LAMMPS *, int, char **);
  ~FixSectionHistory() override;

  // Null if there is none. A new one takes up what a restart file has under its ID.
  static FixSectionHistory *find(LAMMPS *lmp, const std::string &id);
  static void require(LAMMPS *lmp, const std::string &id);
  static void remove(LAMMPS *lmp, const std::string &id);

  const std::unique_ptr<sx_history> history;

  int setmask() override { return 0; }
  double memory_usage() override;
  void grow_arrays(int) override;
  void copy_arrays(int, int, int) override;
  void set_arrays(int) override;
  int pack_exchange(int, double *) override;
  int unpack_exchange(int, double *) override;

  void write_restart(FILE *) override;
  void restart(char *) override;
  int pack_restart(int, double *) override;
  void unpack_restart(int, int) override;
  int size_restart(int) override;
  int maxsize_restart() override;

 private:
  void check_memory(bool granted) const;
};

} // namespace LAMMPS_NS

#endif
#endif
