#include "section_engine.h"

#include "atom.h"
#include "fix_section_history.h"
#include "force.h"
#include "neighbor.h"
#include "update.h"

#include <utility>

using namespace LAMMPS_NS;

SectionEngine::~SectionEngine()
{
  if (!history_id.empty()) FixSectionHistory::remove(lmp, history_id);
  sx_system_free(&system);
}

sx_system *SectionEngine::attached()
{
  system.host = ghosts.host();
  system.beads = {atom->nlocal,
                  atom->nlocal + atom->nghost,
                  rows_of<3>(atom->x),
                  atom->type,
                  chains.links.data(),
                  bonds.fibre.data(),
                  bonds.particle.empty() ? nullptr : bonds.particle.data(),
                  atom->tag,
                  sizeof(tagint) == sizeof(int64_t),
                  atom->mask,
                  atom->rmass,
                  atom->mass,
                  chains.rest.empty() ? nullptr : chains.rest.data()};
  system.longest_bond = longest_bond.data();
  system.pairs.displacement.widest_skin = neighbor->skin;
  return &system;
}

void SectionEngine::relink()
{
  chains.rebuild();
  system.relinked = fresh_links = true;
}

void SectionEngine::start_run()
{
  system.has_overlapped = false;
  latest = accepted = {};
}

void SectionEngine::keep_history(const std::string &id)
{
  if (history_id.empty()) history_id = id;
  FixSectionHistory::require(lmp, history_id);
}

// A minimizer needs an energy, so there the springs let go.
void SectionEngine::start_friction(const sx_friction &greatest)
{
  const auto *fix = history_id.empty() ? nullptr : FixSectionHistory::find(lmp, history_id);
  if (!fix && sx_has_friction(&greatest))
    messages.fail(fmt::format("friction needs the internal fix {}, which has been removed. Give "
                              "this command again",
                              history_id));
  history = fix ? fix->history.get() : nullptr;
  system.frictions.history =
      sx_has_friction(&greatest) && update->whichflag != 2 ? history : nullptr;
  if (history && !system.frictions.history) sx_history_forget(history);
  has_damping = system.frictions.history && greatest.gamma > 0;
}

sx_clock SectionEngine::read_clock() const
{
  const bool repeated = update->ntimestep == latest_step;
  if (has_damping && repeated && !update->setupflag &&
      !strncmp(update->integrate_style, "respa", 5))
    messages.fail("damping needs one force call a step. Put it at the outermost rRESPA level");
  return {repeated || update->setupflag ? 0 : update->dt, update->dt * update->dt * force->ftm2v};
}

// These two limit a step by the velocity that they had before, and never turn back.
bool SectionEngine::is_damped() const
{
  return update->whichflag == 2 && (strncmp(update->minimize_style, "fire", 4) == 0 ||
                                    strncmp(update->minimize_style, "quickmin", 8) == 0);
}

// LAMMPS's dmax knows nothing of the size of the fibres, and a plugin cannot read it, so a trial
// with a bad bond is no fault of the user's.
bool SectionEngine::is_trial() const
{
  return update->whichflag == 2 && !update->setupflag && !is_damped();
}

double SectionEngine::compute(sx_request request)
{
  request.clock = read_clock();
  if (update->ntimestep != latest_step && !latest_is_trial) accept_latest();
  latest_step = update->ntimestep;
  latest_is_trial = is_trial();
  request.force = rows_of<3>(atom->f);
  request.purpose = latest_is_trial ? SX_TRIAL : is_damped() ? SX_DAMPED_STEP : SX_ACCEPTED_STATE;
  check(sx_system_compute(attached(), &request));

  latest = {{{chains.lone}}, {}, {}, system.overlap, system.unresolved};
  if (std::exchange(fresh_links, false) && !latest_is_trial) {
    sx_system_find_tilt(&system, &latest.tilted, &latest.along_axis);
    report_is_due = true;
  }
  if (update->setupflag) accept_latest();
  return system.energy;
}

// Warnings wait for a reneighbouring or the end of the run, so that a step needs no global sum.
void SectionEngine::accept_latest()
{
  for (const auto found : {&Findings::lone, &Findings::along_axis, &Findings::tilted,
                           &Findings::overlap, &Findings::unresolved})
    if (!(accepted.*found).id[0]) accepted.*found = latest.*found;
  if (std::exchange(report_is_due, false)) report();
}

void SectionEngine::finish_run()
{
  check(sx_system_check_held_back(attached()));
  sx_system_find_tilt(&system, &latest.tilted, &latest.along_axis);
  report_is_due = true;
  accept_latest();
}

void SectionEngine::report()
{
  if (accepted.along_axis.id[0]) fail_along_axis(accepted.along_axis.id[0]);
  messages.warn_once("lone", accepted.lone, [](int64_t id, int64_t) {
    return fmt::format("atom {} is a lone bead. Without a bond it has no length, and so no "
                       "interaction; the same holds for any others",
                       id);
  });
  if (sx_has_ribbons(&system))
    messages.warn_once("tilt", accepted.tilted, [&](int64_t id, int64_t) {
      return fmt::format("the fibre at atom {} tilts over {:.2g} degrees out of the plane normal "
                         "to the axis, where the law loses accuracy",
                         id, sx_safe_tilt(&system));
    });
  messages.warn_once("overlap", accepted.overlap, [](int64_t first, int64_t second) {
    return (second ? fmt::format(
                         "the fibres at atoms {} and {} overlap. A bounded force pushes them apart",
                         first, second)
                   : fmt::format(
                         "the fibre at atom {} overlaps the wall. A bounded force pushes it out",
                         first)) +
           "; minimize before any dynamics";
  });
  // Fibres pass through the narrowest gaps as they leave an overlap, which has its own warning.
  int overlapped_in_run = accepted.overlap.id[0] != 0;
  if (messages.has_warned("overlap"))
    MPI_Allreduce(MPI_IN_PLACE, &overlapped_in_run, 1, MPI_INT, MPI_MAX, world);
  if (system.pairs.count && !overlapped_in_run)
    messages.warn_once("spacing", accepted.unresolved, [](int64_t first, int64_t second) {
      return fmt::format(
          "the gap at atoms {} and {} is too narrow for the spacing of the sections. "
          "Raise the keyword sections",
          first, second);
    });
}

void SectionEngine::fail_along_axis(int64_t id) const
{
  messages.fail_here(
      fmt::format("the fibre at atom {} runs along the axis (within {} degrees), so its "
                  "sections have no orientation. Choose an axis normal to all fibres",
                  id, SX_AXIS_MARGIN));
}

void SectionEngine::check(bool succeeded) const
{
  if (succeeded) return;
  const int64_t first = system.fault.beads.id[0], second = system.fault.beads.id[1];
  const char *const no_repulsion = "law has no repulsion. Add a repulsive term, or keep them apart";
  const sx_wall_plane &wall = system.walls.wall[system.fault.wall].plane;
  switch (system.fault.kind) {
  case SX_NOT_FINITE:
    messages.fail_here(fmt::format("atom {} or {} has no finite position. Use a shorter time step",
                                   first, second));
  case SX_BOND_TOO_LONG:
    chains.fail_stretched(first, second);
  case SX_BEADS_COINCIDE:
    messages.fail_here(fmt::format("the bonded atoms {} and {} are coincident, so the fibre has no "
                                   "direction there. Move or delete one of them",
                                   first, second));
  case SX_FIBRES_COLLAPSE:
    messages.fail_here(fmt::format("the fibres at atoms {} and {} overlap at step {}, and their {}",
                                   first, second, update->ntimestep, no_repulsion));
  case SX_WALL_COLLAPSE:
    messages.fail_here(
        fmt::format("the fibre at atom {} overlaps the {} wall at step {}, and the {}", first,
                    sx_wall_face(&wall), update->ntimestep, no_repulsion));
  case SX_ALONG_AXIS:
    fail_along_axis(first);
  case SX_CROWDED:
    messages.fail_here(fmt::format("the piece of fibre at atom {} is near more than {} others, too "
                                   "many for friction. Use more beads",
                                   first, int{SX_MOST_MEMORIES}));
  case SX_OUT_OF_MEMORY:
    messages.fail_here("out of memory. Use more ranks, or a shorter cutoff");
  }
}
