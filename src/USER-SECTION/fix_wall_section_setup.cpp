// What a run settles at its start: which beads are fibres, their shapes, and the laws.
#include "fix_wall_section_parts.h"

#include "atom.h"
#include "comm.h"
#include "force.h"
#include "group.h"
#include "input.h"
#include "library.h"
#include "pair_section.h"
#include "section_compat.h"
#include "variable.h"

#include <algorithm>

using namespace LAMMPS_NS;

void FixWallSection::find_materials()
{
  engine->shapes.assign(atom->ntypes + 1, engine->given_shape);
  engine->bonds.at_rest.assign(atom->ntypes + 1, material_at_rest.value_or(false) ? 1 : 0);
  engine->axes.assign(atom->ntypes + 1, engine->given_axis);
  for (const PairSection *pair : PairSection::instances(force))
    for (int type = 1; type <= atom->ntypes; type++) {
      const sx_shape its = pair->shape_of(type);
      sx_shape &shape = engine->shapes[type];
      const double density = shape.density > 0 ? shape.density : its.density;
      if (shape.kind == SX_NO_SHAPE || sx_is_particle(&its)) shape = its;
      shape.density = density;
      if (!material_at_rest && its.kind != SX_NO_SHAPE && pair->keeps_rest_material())
        engine->bonds.at_rest[type] = 1;
      if (its.kind == SX_RECT && engine->axes[type] == Parts::Axis{})
        std::copy_n(pair->axis(), 3, engine->axes[type].begin());
    }
  engine->system.walls.axis = reinterpret_cast<const double(*)[3]>(engine->axes.data());
  for (int type = 1; type <= atom->ntypes; type++)
    if (engine->shapes[type].kind == SX_RECT && engine->axes[type] == Parts::Axis{})
      engine->messages.fail("size needs axis X Y Z, the direction of the sections' HEIGHT");
}

// A bond belongs to a fibre if any section pair style says so.
void FixWallSection::adopt_bond_types()
{
  std::string list;
  for (const PairSection *pair : PairSection::instances(force)) {
    if (pair->bond_types().empty()) list += "*,";
    for (const std::string &range : pair->bond_types()) list += range + ",";
  }
  char *word = list.data();
  if (list.empty())
    engine->bonds.select_all();
  else
    engine->bonds.select_types(1, &word);
}

// Types with a fibre's shape, but for those whose atoms all lie outside the group.
std::vector<char> FixWallSection::find_fibre_types()
{
  enum { OUTSIDE = 1, INSIDE = 2 };
  std::vector<int> found(atom->ntypes + 1, 0);
  for (int i = 0; i < atom->nlocal; i++)
    found[atom->type[i]] |= atom->mask[i] & groupbit ? INSIDE : OUTSIDE;
  MPI_Allreduce(MPI_IN_PLACE, found.data(), atom->ntypes + 1, MPI_INT, MPI_MAX, world);

  std::vector<char> fibre(found.size(), 0);
  int shapeless = 0, particle = 0;
  bool any_shape = false;
  for (int type = atom->ntypes; type > 0; type--) {
    const bool is_particle = sx_is_particle(&engine->shapes[type]);
    const bool shaped = engine->shapes[type].kind != SX_NO_SHAPE && !is_particle;
    fibre[type] = shaped && (found[type] != OUTSIDE || group->dynamic[igroup]) ? 1 : 0;
    any_shape = any_shape || shaped;
    if (!shaped && (found[type] & INSIDE)) (is_particle ? particle : shapeless) = type;
  }
  engine->messages.warn_once("particle", {{particle}}, [](int64_t type, int64_t) {
    return fmt::format(
        "atom type {} is a particle, so the wall does not act on it. Leave it out of the group, "
        "and give it a wall of LAMMPS's own, such as wall/lj93 or wall/colloid",
        type);
  });
  if (!any_shape)
    engine->messages.fail(
        "the fibres have no shape. Use a section pair style, or give the fix radius R, shell R "
        "or size WIDTH HEIGHT");
  engine->messages.warn_once("shapeless", {{shapeless}}, [](int64_t type, int64_t) {
    return fmt::format("atom type {} has no shape, so the wall does not act on it. Give it one, or "
                       "leave it out of the group",
                       type);
  });
  return fibre;
}

void FixWallSection::prepare_laws(int n)
{
  sx_wall &wall = engine->wall(n);
  engine->laws[n].assign(atom->ntypes + 1, nullptr);
  wall.law = engine->laws[n].data();
  engine->ranges[n].resize(atom->ntypes + 1);
  wall.range = engine->ranges[n].data();
  sx_problem problem;
  for (int type = 1; type <= atom->ntypes; type++) {
    if (!engine->bonds.fibre[type]) continue;
    engine->laws[n][type] = sx_wall_law_for(&wall, engine->shapes[type], &problem);
    if (!wall.law[type])
      engine->messages.fail(
          fmt::format("type {} at the {} wall: {}", type, sx_wall_face(&wall.plane), problem.text));
    if (sx_has_friction(&wall.friction) && wall.law[type]->terms)
      engine->ranges[n][type] = sx_wall_contact_range(wall.law[type]);
  }
  sx_cache_sweep(&wall.cache);
  engine->messages.warn_of_doubt(wall.doubt);
}

// A hamaker pair style has no use for a density, but any other potential of the wall does.
void FixWallSection::warn_of_missing_density()
{
  const auto is_hamaker = [](const sx_wall &wall) { return wall.coefficients.kind == SX_HAMAKER; };
  const sx_wall *first = engine->system.walls.wall;
  if (engine->given_shape.kind != SX_NO_SHAPE || std::all_of(first, first + walls, is_hamaker))
    return;
  int lacking = 0;
  for (int type = atom->ntypes; type > 0; type--)
    if (engine->bonds.fibre[type] && engine->shapes[type].density == 0) lacking = type;
  engine->messages.warn_once("density", {{lacking}}, [](int64_t type, int64_t) {
    return fmt::format("the pair style gives atom type {} no density, so it is taken as 1. Add "
                       "fibre_density RHO, or use hamaker for the wall too",
                       type);
  });
}

void FixWallSection::find_variable(Position &position) const
{
  position.variable_index = input->variable->find(position.variable.c_str());
  if (position.variable_index < 0)
    engine->messages.fail(fmt::format("variable {} does not exist", position.variable));
  if (!input->variable->equalstyle(position.variable_index))
    engine->messages.fail(fmt::format("variable {} must be of style equal", position.variable));
}

void FixWallSection::init()
{
  check_kokkos_settings(lmp, "Fix wall/section");
  engine->start_run();
  engine->start_friction(engine->greatest_friction);
  engine->system.walls.group = groupbit;
  find_materials();
  if (!bond_types_given) adopt_bond_types();
  engine->bonds.particle.clear();
  for (const sx_shape &shape : engine->shapes)
    engine->bonds.particle.push_back(sx_is_particle(&shape) ? 1 : 0);
  engine->bonds.init(find_fibre_types());
  for (int n = 0; n < walls; n++) {
    check_periodicity(n);
    prepare_laws(n);
    if (!positions[n].variable.empty()) find_variable(positions[n]);
  }
  warn_of_missing_density();
  SectionGhosts::reserve_for_fix(lmp, engine->messages.command);

  // A wall has no neighbour list to outgrow. The limit only tells a run that has blown up.
  double scale = 0;
  for (const double bond : engine->bonds.longest()) scale = std::max(scale, bond);
  for (const sx_shape &shape : engine->shapes) scale = std::max(scale, shape.half[0]);
  engine->longest_bond.assign(atom->ntypes + 1, 1000 * scale);

  const auto *levels = static_cast<const int *>(lammps_extract_global(lmp, "respa_levels"));
  force_level = levels ? *levels - 1 : NO_RESPA;
  if (respa_level >= 0) force_level = std::min(force_level, respa_level);
}
