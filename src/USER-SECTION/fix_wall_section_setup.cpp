// What a run settles at its start: which beads are fibres, their shapes, and the laws.
#include "section_wall.h"

#include "atom.h"
#include "bond.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "group.h"
#include "input.h"
#include "library.h"
#include "pair_section.h"
#include "variable.h"

#include <algorithm>

using namespace LAMMPS_NS;

void FixWallSection::find_materials()
{
  fibres->materials.assign(atom->ntypes + 1, fibres->given);
  for (const PairSection *pair : PairSection::instances(force))
    for (int type = 1; type <= atom->ntypes; type++) {
      const sx_shape shape = pair->shape_of(type);
      Fibres::Material &material = fibres->materials[type];
      const double density = material.shape.density > 0 ? material.shape.density : shape.density;
      if (material.shape.kind == SX_NO_SHAPE) material.shape = shape;
      material.shape.density = density;
      if (shape.kind == SX_RECT && material.axis == Fibres::Axis{})
        std::copy_n(pair->axis(), 3, material.axis.begin());
    }
  for (int type = 1; type <= atom->ntypes; type++)
    if (fibres->materials[type].shape.kind == SX_RECT &&
        fibres->materials[type].axis == Fibres::Axis{})
      fail("size needs axis X Y Z, the direction of the sections' HEIGHT");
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
    fibres->bonds.select_all();
  else
    fibres->bonds.select_types(1, &word);
}

// Types with a shape, but for those whose atoms all lie outside the group.
std::vector<char> FixWallSection::find_fibre_types()
{
  enum { OUTSIDE = 1, INSIDE = 2 };
  std::vector<int> found(atom->ntypes + 1, 0);
  for (int i = 0; i < atom->nlocal; i++)
    found[atom->type[i]] |= atom->mask[i] & groupbit ? INSIDE : OUTSIDE;
  MPI_Allreduce(MPI_IN_PLACE, found.data(), atom->ntypes + 1, MPI_INT, MPI_MAX, world);

  std::vector<char> fibre(found.size(), 0);
  int shapeless = 0;
  bool any_shape = false;
  for (int type = atom->ntypes; type > 0; type--) {
    const bool shaped = fibres->materials[type].shape.kind != SX_NO_SHAPE;
    fibre[type] = shaped && (found[type] != OUTSIDE || group->dynamic[igroup]) ? 1 : 0;
    any_shape = any_shape || shaped;
    if (!shaped && (found[type] & INSIDE)) shapeless = type;
  }
  if (!any_shape)
    fail("the fibres have no shape. Use a section pair style, or give the fix radius R, shell R "
         "or size WIDTH HEIGHT");
  if (shapeless && !warned_of_shapeless && comm->me == 0)
    error->warning(FLERR,
                   "Fix wall/section: atom type {} has no shape, so the wall does not act on it. "
                   "Give it one, or leave it out of the group",
                   shapeless);
  warned_of_shapeless = warned_of_shapeless || shapeless;
  return fibre;
}

void FixWallSection::prepare_laws(Wall &wall) const
{
  auto known = std::move(wall.laws);
  wall.laws.assign(atom->ntypes + 1, nullptr);
  for (int type = 1; type <= atom->ntypes; type++) {
    if (!fibres->bonds.is_fibre(type)) continue;
    sx_wall_recipe recipe = {sx_coefficients_powers(&wall.coefficients),
                             fibres->materials[type].shape, wall.cutoff, wall.thickness};
    double &density = recipe.shape.density;
    if (density == 0 || wall.coefficients.kind == SX_HAMAKER) density = 1;
    if (wall.density > 0) density *= wall.density;
    for (const auto &law : known)
      if (law && sx_shape_equal(&law->shape, &recipe.shape)) wall.laws[type] = law;
    if (wall.laws[type]) continue;

    const std::shared_ptr<sx_wall_law> law(new sx_wall_law{}, [](sx_wall_law *made) {
      sx_wall_law_free(made);
      delete made;
    });
    sx_problem problem;
    if (!sx_wall_law_prepare(law.get(), &recipe, &problem))
      fail(fmt::format("type {} at the {} wall: {}", type, wall.face, problem.text));
    known.push_back(wall.laws[type] = law);
  }
}

// A hamaker pair style has no use for a density, but any other potential of the wall does.
void FixWallSection::warn_of_missing_density()
{
  const auto is_hamaker = [](const Wall &wall) { return wall.coefficients.kind == SX_HAMAKER; };
  if (fibres->given.shape.kind != SX_NO_SHAPE ||
      std::all_of(walls.begin(), walls.end(), is_hamaker))
    return;
  for (int type = 1; type <= atom->ntypes && !warned_of_density; type++) {
    warned_of_density = fibres->bonds.is_fibre(type) && fibres->materials[type].shape.density == 0;
    if (warned_of_density && comm->me == 0)
      error->warning(FLERR,
                     "Fix wall/section: the pair style gives atom type {} no density, so it is "
                     "taken as 1. Add fibre_density RHO, or use hamaker for the wall too",
                     type);
  }
}

void FixWallSection::find_variable(Wall &wall) const
{
  wall.variable_index = input->variable->find(wall.variable.c_str());
  if (wall.variable_index < 0) fail(fmt::format("variable {} does not exist", wall.variable));
  if (!input->variable->equalstyle(wall.variable_index))
    fail(fmt::format("variable {} must be of style equal", wall.variable));
}

// With newton off, LAMMPS sizes the buffers towards owners by its pair and bond styles alone.
void FixWallSection::reserve_reverse_buffers() const
{
  if (force->newton) return;
  if (!force->pair && !force->bond) fail("newton off needs a pair or bond style; zero will do");
  int &width = force->pair ? force->pair->comm_reverse_off : force->bond->comm_reverse_off;
  width = std::max(width, comm_reverse);
}

void FixWallSection::init()
{
  overlapping = 0;
  find_materials();
  if (!bond_types_given) adopt_bond_types();
  fibres->bonds.init(find_fibre_types());
  for (Wall &wall : walls) {
    check_periodicity(wall);
    prepare_laws(wall);
    if (!wall.variable.empty()) find_variable(wall);
  }
  warn_of_missing_density();
  reserve_reverse_buffers();

  // A wall has no neighbour list to outgrow. The limit only tells a run that has blown up.
  double scale = fibres->bonds.longest();
  for (const Fibres::Material &material : fibres->materials)
    scale = std::max(scale, material.shape.half[0]);
  longest_bond = 1000 * scale;

  const auto *levels = static_cast<const int *>(lammps_extract_global(lmp, "respa_levels"));
  force_level = levels ? *levels - 1 : NO_RESPA;
  if (respa_level >= 0) force_level = std::min(force_level, respa_level);
}
