// The force call: beads to pieces, pieces through the kernel, the gradient back to forces.
#include "section_pair.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "fix_section_special.h"
#include "force.h"
#include "memory.h"
#include "neighbor.h"
#include "section_citation.h"
#include "section_minimizers.h"
#include "update.h"

#include <algorithm>

using namespace LAMMPS_NS;

// Degrees out of the plane normal to the axis. docs/pair_section_rect.md gives the error at each.
static constexpr double TILT_WARNING = 5, TILT_ERROR = 75;

PairSection::Parts::Parts(LAMMPS *lmp, PairSection *pair)
    : ghosts([=] { lmp->comm->forward_comm(pair); }, [=] { lmp->comm->reverse_comm(pair); }),
      bonds(lmp, "Pair style " + pair->style), chains(lmp, bonds, ghosts, "the keyword bondmax"),
      pieces(lmp, chains, ghosts), contacts(lmp, chains, pieces),
      materials(lmp, pair, pair->style, pair->rect)
{
}

PairSection::PairSection(LAMMPS *lmp, bool rect)
    : Pair(lmp), rect(rect), style(rect ? "section/rect" : "section/disk"),
      parts(std::make_unique<Parts>(lmp, this)), ghosts(parts->ghosts), bonds(parts->bonds),
      chains(parts->chains), pieces(parts->pieces), contacts(parts->contacts),
      materials(parts->materials)
{
  cite_section_laws(lmp);
  single_enable = 0;
  writedata = 1;
  no_virial_fdotr_compute = 1;
  centroidstressflag = CENTROID_NOTAVAIL;
  comm_forward = SectionGhosts::FORWARD;
  comm_reverse = comm_reverse_off = SectionGhosts::REVERSE;
}

PairSection::~PairSection()
{
  if (!allocated) return;
  memory->destroy(setflag);
  memory->destroy(cutsq);
  memory->destroy(scale);
}

int PairSection::pack_forward_comm(int n, int *list, double *buffer, int, int *)
{
  return ghosts.pack(n, list, 0, buffer);
}

void PairSection::unpack_forward_comm(int n, int first, double *buffer)
{
  ghosts.unpack(n, nullptr, first, buffer);
}

int PairSection::pack_reverse_comm(int n, int first, double *buffer)
{
  return ghosts.pack(n, nullptr, first, buffer);
}

void PairSection::unpack_reverse_comm(int n, int *list, double *buffer)
{
  ghosts.unpack(n, list, 0, buffer);
}

std::vector<PairSection *> PairSection::instances(Force *force)
{
  std::vector<PairSection *> found;
  while (force->pair) {
    Pair *match = force->pair_match("^section/", 0, static_cast<int>(found.size()) + 1);
    auto *next = dynamic_cast<PairSection *>(match);
    // Outside a hybrid, every number matches the one style.
    if (!next || (!found.empty() && next == found.back())) break;
    found.push_back(next);
  }
  return found;
}

void PairSection::update_contacts(bool relink)
{
  pieces.send_to_ghosts();
  if (relink && run_is_new) plan_contacts();
  contacts.update(*list, relink, options.self, cutsq);
  for (auto &kind : contacts.kinds) {
    const auto types = std::minmax(kind.type[0], kind.type[1]);
    kind.interaction.strength = scale[types.first][types.second];
  }
}

void PairSection::compute(int eflag, int vflag)
{
  ev_init(eflag, vflag);
  if (run_is_new) FixSectionSpecial::catch_up(lmp);
  const bool relink = run_is_new || turned_back || neighbor->ago == 0 || chains.broken();
  const bool trial = is_trial(lmp);
  if (relink) chains.rebuild();
  if (!trial) pieces.build(longest_bond);
  turned_back = trial && !pieces.try_build(longest_bond);
  if (turned_back) {
    if (eflag_global) eng_vdwl += TURN_BACK_ENERGY;
    return;
  }
  update_contacts(relink);
  // A line search may try an overlap and turn back, so only its first and last states count.
  if (trial || run_is_new) contacts.overlapping = {};
  run_is_new = false;

  std::vector<double> atom_virial(vflag_atom ? 6 * pieces.piece.size() : 0);
  sx_tally tally{};
  tally.gradient = pieces.gradient.data();
  if (vflag_atom) tally.virial = reinterpret_cast<double(*)[6]>(atom_virial.data());
  contacts.evaluate(parts->kernel, tally);
  if (contacts.collapsed.id[0])
    error->one(FLERR,
               "Pair style {}: the fibres at atoms {} and {} overlap at step {}, and their "
               "law has no repulsion. Add a repulsive term, or keep them apart",
               style, contacts.collapsed.id[0], contacts.collapsed.id[1], update->ntimestep);

  if (vflag_global) pieces.add_total_virial(virial);
  pieces.collect_from_ghosts();
  soften_overlap(lmp, chains, pieces, contacts.overlapping.id[0] != 0);
  if (eflag_atom || vflag_atom) tally_atoms(atom_virial);
  const double energy = pieces.add_forces(force->newton_pair);
  if (eflag_global) eng_vdwl += energy;
  if (relink && !trial) report();
}

void PairSection::tally_atoms(std::vector<double> &atom_virial)
{
  double *sums = atom_virial.data();
  if (vflag_atom)
    ghosts.to_owners(
        6, [sums](int i, double *values) { std::copy_n(sums + 6L * i, 6, values); },
        [sums](int i, const double *values) {
          for (int k = 0; k < 6; k++) sums[6L * i + k] += values[k];
        });
  for (int i = 0; i < atom->nlocal; i++) {
    if (eflag_atom) eatom[i] += pieces.gradient[i].energy;
    if (!vflag_atom) continue;
    for (int k = 0; k < 6; k++) vatom[i][k] += sums[6L * i + k];
    pieces.add_bond_virial(i, vatom[i]);
  }
}

void PairSection::check_tilt()
{
  // What counts is how far a tilted section's edge rises, beside the range of the repulsion.
  double safe = sin(TILT_WARNING * M_PI / 180);
  for (const auto &kind : contacts.kinds)
    safe = std::min(safe, 2 * kind.law->core / kind.law->touch[0]);
  SectionEncounter tilted;
  for (int i = 0; i < atom->nlocal; i++) {
    if (!chains.has_piece(i)) continue;
    const sx_piece &piece = pieces.piece[i];
    const double sine = std::max(fabs(sx_dot(piece.before, options.axis)) / piece.before_length,
                                 fabs(sx_dot(piece.after, options.axis)) / piece.after_length);
    if (sine > sin(TILT_ERROR * M_PI / 180))
      error->one(FLERR,
                 "Pair style {}: the fibre at atom {} runs along the axis (within {} "
                 "degrees), so its sections have no orientation. Choose an axis normal to "
                 "all fibres",
                 style, atom->tag[i], 90 - TILT_ERROR);
    if (sine > safe) tilted.id[0] = atom->tag[i];
  }
  if (tilt_warning.due(lmp, tilted))
    error->warning(FLERR,
                   "Pair style {}: the fibre at atom {} tilts over {:.2g} degrees out of the "
                   "plane normal to the axis, where the law loses accuracy",
                   style, tilt_warning.named.id[0], asin(safe) * 180 / M_PI);
}

// Warnings wait for a reneighbouring or the end of the run, so that a step needs no global sum.
void PairSection::report()
{
  if (rect) check_tilt();
  if (overlap_warning.due(lmp, contacts.overlapping))
    error->warning(FLERR,
                   "Pair style {}: the fibres at atoms {} and {} overlap. A bounded force "
                   "pushes them apart; minimize before any dynamics",
                   style, overlap_warning.named.id[0], overlap_warning.named.id[1]);
  if (spacing_warning.due(lmp, contacts.unresolved))
    error->warning(FLERR,
                   "Pair style {}: the gap at atoms {} and {} is too narrow for the spacing "
                   "of the sections. Raise the keyword sections",
                   style, spacing_warning.named.id[0], spacing_warning.named.id[1]);
}

void PairSection::finish()
{
  if (run_is_new || !chains.current()) return;
  pieces.check_not_held_back(longest_bond);
  report();
}

std::vector<PairSection::Measurement> PairSection::measure()
{
  // Under pair_modify compute no, nothing else links the beads.
  const bool relink = !compute_flag && update->whichflag != 0;
  if (!relink && !chains.current())
    error->all(FLERR,
               "Compute section/atom needs the neighbor list of pair style {}. Use run 0 "
               "first",
               style);
  if (relink) chains.rebuild();
  pieces.build(longest_bond);
  update_contacts(relink);
  const size_t known = pieces.piece.size();
  sx_tally tally{};
  tally.gradient = pieces.gradient.data();
  contacts.evaluate(parts->kernel, tally);
  pieces.collect_from_ghosts();

  double farthest = 0;
  for (const auto &kind : contacts.kinds) farthest = std::max(farthest, kind.law->cutoff);
  std::vector<Measurement> result(atom->nlocal, Measurement{});
  for (int i = 0; i < atom->nlocal; i++) {
    if (!chains.has_piece(i)) continue;
    for (int k = 0; k < 3; k++) result[i].force[k] = -pieces.gradient[i].bead[k];
    result[i].length = sx_piece_length(&pieces.piece[i]);
    result[i].curvature = sx_piece_curvature(&pieces.piece[i]);
  }

  // Closer sections, since at a crossing the narrowest gap lies between two of the usual ones.
  std::vector<double> gap(known, farthest > 0 ? farthest : options.cutoff);
  tally.gap = gap.data();
  contacts.evaluate(parts->kernel, tally, 5);
  ghosts.to_owners(
      1, [&](int i, double *value) { *value = gap[i]; },
      [&](int i, const double *value) { gap[i] = std::min(gap[i], *value); });
  for (int i = 0; i < atom->nlocal; i++)
    if (chains.has_piece(i)) result[i].gap = gap[i];
  return result;
}

double PairSection::memory_usage()
{
  return Pair::memory_usage() + pieces.memory_usage() + contacts.memory_usage() +
         materials.memory_usage();
}
