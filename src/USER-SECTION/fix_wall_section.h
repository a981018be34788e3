#ifdef FIX_CLASS
// clang-format off
FixStyle(wall/section,FixWallSection);
// clang-format on
#else

#ifndef LMP_FIX_WALL_SECTION_H
#define LMP_FIX_WALL_SECTION_H

#include "fix.h"
#include "section_pieces.h"

#include <array>
#include <memory>

extern "C" {
#include "wall/wall_piece.h"
}

namespace LAMMPS_NS
{

class FixWallSection : public Fix
{
 public:
  FixWallSection(LAMMPS *, int, char **);

  int setmask() override;
  void init() override;
  void setup(int) override;
  void setup_pre_force_respa(int, int) override;
  void min_setup(int) override;
  void post_force(int) override;
  void post_force_respa(int, int, int) override;
  void min_post_force(int vflag) override { post_force(vflag); }
  void post_run() override { warn_of_overlap(); }
  double compute_scalar() override { return total(0); }
  double compute_vector(int wall) override { return total(1 + wall); }
  double memory_usage() override { return pieces.memory_usage(); }

  int pack_forward_comm(int n, int *list, double *buffer, int, int *) override
  {
    return ghosts.pack(n, list, 0, buffer);
  }
  void unpack_forward_comm(int n, int first, double *buffer) override
  {
    ghosts.unpack(n, nullptr, first, buffer);
  }
  int pack_reverse_comm(int n, int first, double *buffer) override
  {
    return ghosts.pack(n, nullptr, first, buffer);
  }
  void unpack_reverse_comm(int n, int *list, double *buffer) override
  {
    ghosts.unpack(n, list, 0, buffer);
  }

 private:
  using Axis = std::array<double, 3>;

  struct Wall {
    std::string face, variable;
    sx_wall plane{};
    bool at_edge = false;
    int variable_index = -1;
    double scale = 1; // of its position
    sx_coefficients coefficients{};
    double density = 0, cutoff = 0, thickness = 0;        // 0 if not given
    std::vector<std::shared_ptr<const sx_wall_law>> laws; // by atom type
  };

  struct Material {
    sx_shape shape{};
    Axis axis{};
  };

  std::vector<Wall> walls;
  Material given; // what the command says of the fibres; it overrides the pair style
  bool bond_types_given = false, lattice_units = true, periodic_allowed = false;
  std::vector<Material> materials; // by atom type

  SectionGhosts ghosts;
  SectionBonds bonds;
  SectionChains chains;
  SectionPieces pieces;

  double longest_bond = 0;
  bigint linked_at = -1; // the neighbour build that the chains belong to
  static constexpr int NO_RESPA = -1;
  int force_level = NO_RESPA;
  tagint overlapping = 0;
  bool warned_of_overlap = false, warned_of_shapeless = false;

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
