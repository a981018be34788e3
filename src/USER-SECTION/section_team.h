// Runs the kernel on several threads. All but the first add to a gradient of their own.
#ifndef LMP_SECTION_TEAM_H
#define LMP_SECTION_TEAM_H

#include "section_library.h"

#include <vector>

namespace LAMMPS_NS
{

class SectionTeam
{
 public:
  // As the kernel, for a tally without per-piece gaps or virials. The gradient is complete only
  // after gather().
  void run(int threads, sx_kernel *kernel, const sx_interaction &interaction,
           const std::vector<sx_piece> &pieces, const std::vector<sx_pair> &pairs, sx_tally &tally);
  void gather(std::vector<sx_gradient> &gradient);

  double memory_usage() const;

 private:
  // LAMMPS sorts atoms in space, so a thread writes to few blocks of pieces.
  static constexpr size_t BLOCK = 32;
  struct Member {
    std::vector<sx_gradient> gradient; // zero outside the blocks that are `written`
    std::vector<char> written;
  };
  std::vector<Member> members;
  size_t active = 0;
};

} // namespace LAMMPS_NS

#endif
