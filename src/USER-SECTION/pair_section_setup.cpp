// What a run settles at its start: the laws, the neighbour reach and the number of sections.
#include "pair_section_parts.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "fix_section_special.h"
#include "neighbor.h"
#include "section_compat.h"
#include "update.h"

#include <algorithm>

using namespace LAMMPS_NS;

// The default of bondmax, in bonds. In widths, if the first bonds are yet to come from a molecule
// template, which a plugin cannot read.
static constexpr double STRETCH = 1.5, UNSEEN_BOND = 5;

void PairSection::init_style()
{
  if (!allocated) error->all(FLERR, "All pair coeffs are not set");
  check_kokkos_settings(lmp, "Pair style " + style);
  std::vector<char> fibre_types(atom->ntypes + 1, 0);
  for (int first = 1; first <= atom->ntypes; first++)
    for (int second = first; second <= atom->ntypes; second++)
      if (setflag[first][second]) fibre_types[first] = fibre_types[second] = 1;
  SectionBonds &bonds = engine->bonds;
  bonds.at_rest.assign(fibre_types.size(), material_at_rest ? 1 : 0);
  bonds.particle.clear();
  for (int type = 1; type <= atom->ntypes; type++) {
    const sx_shape shape = sx_materials_shape(&engine->materials, type);
    if (!sx_is_particle(&shape)) continue;
    bonds.particle.resize(fibre_types.size(), 0);
    bonds.particle[type] = 1;
  }
  bonds.init(fibre_types);

  engine->longest_bond = bonds.longest();
  engine->system.has_steps = false;
  for (int type = 1; type <= atom->ntypes; type++) {
    const sx_shape shape = sx_materials_shape(&engine->materials, type);
    const double width = std::max(sx_width(&shape), sx_height(&shape));
    double &bond = engine->longest_bond[type];
    for (int other = 1; other < type; other++)
      if (sx_is_step(shape, sx_materials_shape(&engine->materials, other)) &&
          bonds.may_join(type, other))
        engine->system.has_steps = true;
    if (bonds.is_particle(type))
      bond = 0;
    else if (bond_limit > 0)
      bond = bond_limit;
    else if (bond == 0 && bonds.may_change())
      bond = std::max(comm->cutghostuser, UNSEEN_BOND * width);
    else // A minimizer may throw a bead clear of an overlap before its neighbours follow.
      bond = update->whichflag == 2 ? 2 * bond + width : STRETCH * bond;
  }

  // A hybrid may since have given a type to another style. It calls init_one() for ours alone.
  bonds.fibre.assign(atom->ntypes + 1, 0);
  sx_materials_unset_laws(&engine->materials);
  run_is_new = true;
  engine->start_run();
  init_friction();
  // Whatever the newton setting, since the style returns its ghosts' share itself. For friction,
  // each rank needs all that its own beads touch.
  neighbor->add_request(this,
                        has_friction ? NeighConst::REQ_NEWTON_OFF : NeighConst::REQ_NEWTON_ON);
  FixSectionSpecial::require(lmp);
}

void PairSection::init_friction()
{
  sx_friction greatest{};
  for (int first = 1; first <= atom->ntypes; first++)
    for (int second = first; second <= atom->ntypes; second++)
      sx_friction_raise(&greatest,
                        &sx_materials_at(&engine->materials, first, second)->given.friction);
  has_friction = sx_has_friction(&greatest);
  if (has_friction) {
    if (reduces_ghosts(comm))
      engine->messages.fail(
          "friction needs all the ghosts of each bead. Leave out comm_modify reduce/multi");
    const auto all = instances(force);
    engine->keep_history(fmt::format("SECTION_HISTORY_{}",
                                     std::find(all.begin(), all.end(), this) - all.begin() + 1));
  }
  engine->start_friction(greatest);
}

double PairSection::init_one(int first, int second)
{
  engine->bonds.fibre[first] = engine->bonds.fibre[second] = 1;
  const sx_entry entry = find_entry(first, second);
  engine->apply(sx_materials_make_law, first, second, &entry);
  const sx_type_pair_law *made = sx_materials_at(&engine->materials, first, second);
  engine->coefficient_messages.warn_of_doubt(engine->materials.doubt);
  const double bond[2] = {engine->longest_bond[made->swapped ? second : first],
                          engine->longest_bond[made->swapped ? first : second]};
  // Without a law, the ghosts must still hold each bead's neighbours.
  return made->law ? sx_bead_reach(&made->law->fibre_law, bond, engine->system.has_steps)
                   : std::max(bond[0], bond[1]);
}

sx_shape PairSection::shape_of(int type) const
{
  return engine->bonds.fibre[type] ? sx_materials_shape(&engine->materials, type) : sx_shape{};
}

const double *PairSection::axis() const
{
  return engine->system.pairs.axis;
}

const std::vector<std::string> &PairSection::bond_types() const
{
  return engine->bonds.types();
}

void PairSection::plan_contacts()
{
  sx_pair_list &pairs = engine->system.pairs;
  std::vector<double> bond = engine->chains.nominal_bonds([this](int type, int other) {
    const sx_shape shape[2] = {sx_materials_shape(&engine->materials, type),
                               sx_materials_shape(&engine->materials, other)};
    return std::equal(shape[0].half, shape[0].half + 2, shape[1].half);
  });
  for (int type = 1; type <= atom->ntypes; type++)
    if (bond[type] == 0) bond[type] = engine->longest_bond[type] / STRETCH; // it may yet get some
  sx_problem problem;
  if (!sx_pair_list_plan(engine->attached(), &engine->materials, bond.data(), &problem))
    engine->messages.fail(problem.text);

  // A line search needs more digits than single precision has.
  pairs.mixed = mixed_precision && update->whichflag != 2;
  int fewest = SX_MOST_SECTIONS, most = 0;
  sx_encounter too_thick{};
  for (const sx_type_pair *types = pairs.type_pairs; types < pairs.type_pairs + pairs.count;
       types++) {
    if (pairs.mixed && types->needs_double) too_thick = {{types->type[0], types->type[1]}};
    if (types->interaction.law->particle_count) continue;
    for (const int sections : types->interaction.sections) {
      fewest = std::min(fewest, sections);
      most = std::max(most, sections);
    }
  }
  engine->messages.warn_once("precision", too_thick, [](int64_t first, int64_t second) {
    return fmt::format(
        "precision mixed cannot resolve the gap between types {} and {}, whose radii or "
        "bonds are too long beside it. They stay in double precision",
        first, second);
  });
  const std::string range = fewest < most ? fmt::format("{} to ", fewest) : "";
  const std::string summary =
      fmt::format("Pair style {}: {}{} sections a bead, {} kernel{}\n", style, range, most,
                  kernel_name, pairs.mixed && !rect ? ", mixed precision" : "");
  if (comm->me == 0 && summary != last_summary) utils::logmesg(lmp, summary);
  last_summary = summary;
}
