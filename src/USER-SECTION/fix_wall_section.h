#ifdef FIX_CLASS
// clang-format off
FixStyle(wall/section,FixWallSection);
// clang-format on
#else

#ifndef LMP_FIX_WALL_SECTION_H
#define LMP_FIX_WALL_SECTION_H

#include "fix.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

struct sx_system;

namespace LAMMPS_NS
{

class FixWallSection : public Fix
{
 public:
  FixWallSection(LAMMPS *, int, char **);
  ~FixWallSection() override;

  void post_constructor() override;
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
  double compute_vector(int n) override { return total(1 + n); }
  double memory_usage() override;

  // As of the last force call.
  const sx_system *system() const;

  int pack_forward_comm(int, int *, double *, int, int *) override;
  void unpack_forward_comm(int, int, double *) override;
  int pack_reverse_comm(int, int, double *) override;
  void unpack_reverse_comm(int, int *, double *) override;

 private:
  friend class SectionEngine; // it adds to the sums that Fix protects
  struct Parts;               // in fix_wall_section_parts.h
  const std::unique_ptr<Parts> engine;

  // What sets the position of each wall.
  struct Position {
    std::string variable;
    int variable_index = -1;
    bool at_edge = false;
    double scale = 1;
  };
  std::vector<Position> positions;

  bool bond_types_given = false, lattice_units = true, periodic_allowed = false;
  std::optional<bool> material_at_rest;
  bigint linked_at = -1; // the neighbour build that the chains belong to
  static constexpr int NO_RESPA = -1;
  int force_level = NO_RESPA;

  int walls = 0;
  // The energy, then the global vector.
  std::vector<double> sums, totals;
  bool summed = false;

  // fix_wall_section_input.cpp
  void read_command(int count, char **words);
  int read_wall(int face, int count, char **words);
  int read_keyword(int count, char **words);
  int read_wall_keyword(int count, char **words);
  void finish_wall(int wall);

  // fix_wall_section_setup.cpp
  void find_materials();
  void adopt_bond_types();
  std::vector<char> find_fibre_types();
  void prepare_laws(int wall);
  void warn_of_missing_density();
  void find_variable(Position &position) const;
  void check_periodicity(int wall) const;

  // fix_wall_section.cpp
  void check_ghosts() const;
  void move_walls();
  void note_box();
  double total(int index);
};

} // namespace LAMMPS_NS

#endif
#endif
