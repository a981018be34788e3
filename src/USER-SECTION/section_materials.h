// What pair_coeff said for each pair of atom types, and the laws made from it.
#ifndef LMP_SECTION_MATERIALS_H
#define LMP_SECTION_MATERIALS_H

#include "pointers.h"
#include "section_library.h"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace LAMMPS_NS
{

// A table from a file, kept as an image so that restart files can carry it.
struct SectionTable {
  std::vector<char> image;
  sx_shape shape[2];
};

struct SectionEntry {
  std::string words; // as pair_coeff takes them; empty if not set
  sx_coefficients coefficients{};
  sx_shape shape{};
  std::shared_ptr<const SectionTable> table;
};

class SectionMaterials : protected Pointers
{
 public:
  using Table = SectionTable;
  using Entry = SectionEntry;

  // `swapped` says that the law's first shape is that of the higher type.
  struct Law {
    std::shared_ptr<const sx_fibre_law> law;
    bool swapped = false;
  };

  SectionMaterials(LAMMPS *lmp, class Pair *pair, std::string style, bool rect)
      : Pointers(lmp), pair(pair), style(std::move(style)), rect(rect)
  {
  }

  // All are collective. Types come in ascending order.
  Entry parse(int count, const char *const *words) const;
  std::shared_ptr<const Table> adopt(std::vector<char> image) const;
  void set(int first, int second, const Entry &entry);
  // The entry as it was given, or mixed from those of the two types.
  Entry find(int first, int second) const;
  sx_shape shape_of(int type) const;

  // Null if the potential is zero. Laws are built once, and shared between equal pairs.
  Law law(int first, int second, double cutoff, section_form form);
  void drop_unused_laws();
  double memory_usage() const;

 private:
  class Pair *pair;
  const std::string style;
  const bool rect;
  std::map<std::pair<int, int>, Entry> entries;
  struct Built {
    std::shared_ptr<const sx_fibre_law> law;
    std::shared_ptr<const Table> source; // keeps the address in the key from being reused
  };
  std::map<std::string, Built> built;

  Entry read_table(int count, const char *const *words) const;
  void check_kind(const sx_shape &shape) const;
  Entry mix(int first, int second) const;
  Law table_law(int first, int second, const Entry &entry);
  std::shared_ptr<const sx_fibre_law> prepare(sx_table &table) const;
  [[noreturn]] void fail(const std::string &text) const;
};

} // namespace LAMMPS_NS

#endif
