// Per-atom exchange between owners and their ghosts, through a style's pack and unpack hooks.
#ifndef LMP_SECTION_GHOSTS_H
#define LMP_SECTION_GHOSTS_H

#include <functional>
#include <utility>

namespace LAMMPS_NS
{

class SectionGhosts
{
 public:
  // The most doubles per atom; the owning style must announce these to Comm.
  static constexpr int FORWARD = 6, REVERSE = 10;

  // `forward` and `reverse` start the owning style's communication.
  SectionGhosts(std::function<void()> forward, std::function<void()> reverse)
      : start_forward(std::move(forward)), start_reverse(std::move(reverse))
  {
  }

  // read(i, values) fills `width` values of atom i; write(i, values) takes them in.
  template <class Read, class Write> void from_owners(int width, Read read, Write write)
  {
    prepare(width, read, write);
    start_forward();
  }

  template <class Read, class Write> void to_owners(int width, Read read, Write write)
  {
    prepare(width, read, write);
    start_reverse();
  }

  // The atoms are list[0 .. count), or `first` and those after it if `list` is null.
  int pack(int count, const int *list, int first, double *buffer) const
  {
    return packer(count, list, first, buffer);
  }

  void unpack(int count, const int *list, int first, double *buffer) const
  {
    unpacker(count, list, first, buffer);
  }

 private:
  std::function<void()> start_forward, start_reverse;
  std::function<int(int, const int *, int, double *)> packer, unpacker;

  template <class Visit> static auto over_atoms(int width, Visit visit)
  {
    return [width, visit](int count, const int *list, int first, double *buffer) {
      for (int n = 0; n < count; n++, buffer += width) visit(list ? list[n] : first + n, buffer);
      return count * width;
    };
  }

  template <class Read, class Write> void prepare(int width, Read read, Write write)
  {
    packer = over_atoms(width, read);
    unpacker = over_atoms(width, write);
  }
};

} // namespace LAMMPS_NS

#endif
