// Work shared among LAMMPS's OpenMP threads, in consecutive parts.
#ifndef LMP_SECTION_THREADS_H
#define LMP_SECTION_THREADS_H

#include <algorithm>
#include <cstddef>

namespace LAMMPS_NS
{

struct SectionPart {
  int number;
  size_t begin, end;

  bool holds(size_t index) const { return index >= begin && index < end; }
};

// How many of `threads` are worth waking for this many beads or pairs.
inline int section_parts(int threads, size_t count)
{
  constexpr size_t LEAST_PART = 256;
  return static_cast<int>(std::clamp<size_t>(count / LEAST_PART, 1, std::max(threads, 1)));
}

inline SectionPart section_part(int number, int parts, size_t count)
{
  return {number, count * number / parts, count * (number + 1) / parts};
}

// `work` must not throw.
template <class Work> void in_parts(int parts, size_t count, Work work)
{
  if (parts == 1) return work(section_part(0, 1, count));
#if defined(_OPENMP)
#pragma omp parallel for num_threads(parts) schedule(static)
#endif
  for (int number = 0; number < parts; number++) work(section_part(number, parts, count));
}

} // namespace LAMMPS_NS

#endif
