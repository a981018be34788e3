// The parts of fix wall/section that hold the library's types, which a style header must not show.
#ifndef LMP_SECTION_WALL_H
#define LMP_SECTION_WALL_H

#include "fix_wall_section.h"
#include "section_pieces.h"

extern "C" {
#include "contact/wall.h"
}

namespace LAMMPS_NS
{

struct FixWallSection::Wall {
  std::string face, variable;
  sx_wall plane{};
  bool at_edge = false;
  int variable_index = -1;
  double scale = 1; // of its position
  sx_coefficients coefficients{};
  double density = 0, cutoff = 0, thickness = 0;        // 0 if not given
  std::vector<std::shared_ptr<const sx_wall_law>> laws; // by atom type
};

struct FixWallSection::Fibres {
  using Axis = std::array<double, 3>;
  struct Material {
    sx_shape shape{};
    Axis axis{};
  };

  Fibres(LAMMPS *lmp, Fix *fix);

  Material given;                  // by the command; it overrides the pair style
  std::vector<Material> materials; // by atom type
  SectionGhosts ghosts;
  SectionBonds bonds;
  SectionChains chains;
  SectionPieces pieces;
};

} // namespace LAMMPS_NS

#endif
