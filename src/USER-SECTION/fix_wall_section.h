#ifdef FIX_CLASS
// clang-format off
FixStyle(wall/section,FixWallSection);
// clang-format on
#else

#ifndef LMP_FIX_WALL_SECTION_H
#define LMP_FIX_WALL_SECTION_H

#include "fix.h"
#include "section_warning.h"

#include <array>
#include <memory>
#include <string>
#include <vector>

namespace LAMMPS_NS
{

class FixWallSection : public Fix
{
 public:
  FixWallSection(LAMMPS *, int, char **);
  ~FixWallSection() override;

  int setmask() override;
  void init() override;
  void setup(int) override;
  void setup_pre_force(int vflag) override { pre_force(vflag); }
  void setup_pre_force_respa(int, int) override;
  void min_setup(int) override;
  void pre_force(int) override;
  void post_force(int) override;
  void post_force_respa(int, int, int) override;
  void min_post_force(int vflag) override { post_force(vflag); }
  void post_run() override;
  double compute_scalar() override { return total(0); }
  double compute_vector(int wall) override { return total(1 + wall); }
  double memory_usage() override;

  int pack_forward_comm(int, int *, double *, int, int *) override;
  void unpack_forward_comm(int, int, double *) override;
  int pack_reverse_comm(int, int, double *) override;
  void unpack_reverse_comm(int, int *, double *) override;

 private:
  struct Wall; // these two are in section_wall.h
  struct Fibres;
  std::vector<Wall> walls;
  std::unique_ptr<Fibres> fibres;

  bool bond_types_given = false, lattice_units = true, periodic_allowed = false;
  double longest_bond = 0;
  bigint linked_at = -1; // the neighbour build that the chains belong to
  static constexpr int NO_RESPA = -1;
  int force_level = NO_RESPA;
  tagint overlapping = 0;
  SectionWarning overlap_warning;
  bool warned_of_shapeless = false, warned_of_density = false;

  // The energy, then the force on each wall.
  std::array<double, 7> sums{}, totals{};
  bool summed = false;

  // fix_wall_section_input.cpp
  void read_command(int count, char **words);
  int read_wall(int face, int count, char **words);
  int read_keyword(int count, char **words);
  int read_wall_keyword(int count, char **words);
  double read_number(const std::string &name, const char *word, bool positive) const;
  void finish_wall(Wall &wall) const;
  [[noreturn]] void fail(const std::string &text) const;

  // fix_wall_section_setup.cpp
  void find_materials();
  void adopt_bond_types();
  std::vector<char> find_fibre_types();
  void prepare_laws(Wall &wall) const;
  void warn_of_missing_density();
  void find_variable(Wall &wall) const;
  void check_periodicity(const Wall &wall) const;
  void reserve_reverse_buffers() const;

  // fix_wall_section.cpp
  void check_ghosts() const;
  void move_walls();
  void add_contact(int i, size_t wall);
  void warn_of_overlap();
  double total(int index);
};

} // namespace LAMMPS_NS

#endif
#endif
