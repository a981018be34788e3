// The parts of fix wall/section that hold the library's types, which a style header must not show.
#ifndef LMP_FIX_WALL_SECTION_PARTS_H
#define LMP_FIX_WALL_SECTION_PARTS_H

#include "fix_wall_section.h"
#include "section_engine.h"

#include <array>

namespace LAMMPS_NS
{

struct FixWallSection::Parts : SectionEngine {
  using Axis = std::array<double, 3>;

  Parts(LAMMPS *lmp, Fix *fix) : SectionEngine(lmp, fix, "Fix wall/section", "comm_modify cutoff")
  {
  }

  // What the command gives; it overrides the pair style.
  sx_shape given_shape{};
  Axis given_axis{};
  // By atom type.
  std::vector<sx_shape> shapes;
  std::vector<Axis> axes;
  std::vector<const sx_wall_law *> laws[SX_MOST_WALLS];
  std::vector<sx_contact_range> ranges[SX_MOST_WALLS];

  sx_friction greatest_friction{};

  sx_wall &wall(size_t n) { return system.walls.wall[n]; }
};

} // namespace LAMMPS_NS

#endif
