// Carries messages between owners and their ghosts, through a style's pack and unpack hooks.
#ifndef LMP_SECTION_GHOSTS_H
#define LMP_SECTION_GHOSTS_H

#include "comm.h"
#include "section_library.h"

#include <functional>
#include <string>

namespace LAMMPS_NS
{

class SectionGhosts
{
 public:
  template <class Style>
  SectionGhosts(LAMMPS *lmp, Style *style)
      : lmp(lmp), forward([=] { lmp->comm->forward_comm(style); }),
        reverse([=] { lmp->comm->reverse_comm(style); })
  {
    style->comm_forward = SX_WIDEST_TO_GHOSTS;
    style->comm_reverse = SX_WIDEST_TO_OWNERS;
  }

  // With these messages, and LAMMPS's ranks and threads.
  sx_host host();
  // For a fix's init. `command` names it in a message.
  static void reserve_for_fix(const LAMMPS *lmp, const std::string &command);

  void to_ghosts(const sx_message &sent) { message = sent, forward(); }
  void to_owners(const sx_message &sent) { message = sent, reverse(); }

  // The atoms are list[0 .. count), or `first` and those after it if `list` is null.
  int pack(int count, const int *list, int first, double *buffer) const
  {
    for (int n = 0; n < count; n++, buffer += message.width)
      message.read(&message, list ? list[n] : first + n, buffer);
    return count * message.width;
  }

  void unpack(int count, const int *list, int first, const double *buffer) const
  {
    for (int n = 0; n < count; n++, buffer += message.width)
      message.write(&message, list ? list[n] : first + n, buffer);
  }

 private:
  LAMMPS *lmp;
  std::function<void()> forward, reverse;
  sx_message message{};
};

} // namespace LAMMPS_NS

#endif
