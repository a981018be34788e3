// LAMMPS 4Jul2026 installs citeme.h and variable.h, but not this header, which they include for
// private members. The styles neither make such objects nor reach those members.
#ifndef LMP_SAFE_POINTERS_H
#define LMP_SAFE_POINTERS_H

#include <cstdio>

namespace LAMMPS_NS
{

// As large as the real one.
class SafeFilePtr
{
  void *storage[2];

 public:
  SafeFilePtr() = delete;
};

} // namespace LAMMPS_NS

#endif
