// Tells the bonds that a constraint holds from those that delete_bonds has turned off. LAMMPS marks
// both by a negative type, and shows no fix's constraints. So this goes by what any fix gives away:
// - One that sends its constraints along with the atoms, as SHAKE does, gives both atoms of a held
//   bond the same record, and that names them both.
// - Any other must account for the turned-off bonds by the degrees of freedom that it removes.
#ifndef LMP_SECTION_CONSTRAINTS_H
#define LMP_SECTION_CONSTRAINTS_H

#include "section_ghosts.h"
#include "section_messages.h"

#include <vector>

namespace LAMMPS_NS
{

class SectionConstraints : protected Pointers
{
 public:
  SectionConstraints(LAMMPS *lmp, SectionMessages &messages, SectionGhosts &ghosts)
      : Pointers(lmp), messages(messages), ghosts(ghosts)
  {
  }

  // Both are collective: at the start of a run, and after each reneighbouring.
  void init();
  void refresh();

  bool any() const { return !fixes.empty(); }
  // For a turned-off bond that the owned atom i stores.
  bool holds(int i, tagint partner, int bond_type) const;

 private:
  SectionMessages &messages;
  SectionGhosts &ghosts;
  std::vector<class Fix *> fixes;
  std::vector<double> digest; // of each atom's records
  mutable std::vector<double> record;

  // For the fixes without records. The vectors are indexed by bond type.
  int counted_groups = 0;
  bool accounted = false;
  std::vector<bigint> bonds_at_init, bonds_by_fix; // counts of those that are turned off
  bigint angles_at_init = 0, angles_by_fix = 0;
  std::vector<bool> held;

  size_t read_records(int i) const;
  bool is_recorded(int i, int j) const;
  bool is_counted(int i, int j) const;
  template <class Which> std::vector<bigint> count_off_bonds(Which which) const;
  bigint count_off_angles(int groups) const;
  void note_what_setup_turned_off();
  void account_for_the_rest();
};

} // namespace LAMMPS_NS

#endif
