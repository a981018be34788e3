// Runs the kernel on several threads, with one result for one number of threads.
//
// LAMMPS sorts atoms in space, so most pairs lie within one thread's range of pieces, and add
// straight to the gradient. The rest are shared out so as to even the load, and go through a
// gradient of each thread's own.
#ifndef LMP_SECTION_TEAM_H
#define LMP_SECTION_TEAM_H

#include "section_library.h"

#include <cstdlib>
#include <memory>
#include <vector>

namespace LAMMPS_NS
{

class SectionTeam
{
 public:
  // How one list of pairs is divided. Part n of each kind runs from border n to border n + 1.
  struct Plan {
    std::vector<size_t> own, shared;
  };
  // Reorders the pairs.
  static Plan plan(int threads, std::vector<sx_pair> &pairs);

  // As the kernel. The gradient is complete only after gather().
  void run(Plan &plan, sx_kernel *kernel, const sx_interaction &interaction,
           const std::vector<sx_piece> &pieces, const std::vector<sx_pair> &pairs, sx_tally &tally);
  void gather(std::vector<sx_gradient> &gradient);

 private:
  struct Member {
    // From calloc, so that pages which are never written take no memory.
    std::unique_ptr<sx_gradient[], void (*)(void *)> gradient{nullptr, std::free};
    std::vector<char> written; // by piece; the others are zero
  };
  std::vector<Member> members;
  size_t active = 0;

  void make_room(size_t threads, size_t pieces);
};

} // namespace LAMMPS_NS

#endif
