// The force call, and what follows it.
#include "pair_section_parts.h"

#include "atom.h"
#include "error.h"
#include "fix_section_special.h"
#include "force.h"
#include "memory.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "section_citation.h"
#include "update.h"

#include <algorithm>

using namespace LAMMPS_NS;

PairSection::PairSection(LAMMPS *lmp, bool rect)
    : Pair(lmp), rect(rect), style(rect ? "section/rect" : "section/disk"),
      engine(std::make_unique<Parts>(lmp, this))
{
  cite_section_laws(lmp);
  single_enable = 0;
  writedata = 1;
  nextra = static_cast<int>(friction_energies.size());
  pvector = friction_energies.data();
  no_virial_fdotr_compute = 1;
  centroidstressflag = CENTROID_AVAIL;
  comm_reverse_off = comm_reverse;
  engine->materials.family = rect ? SX_RECTANGULAR : SX_ROUND;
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
  return engine->ghosts.pack(n, list, 0, buffer);
}

void PairSection::unpack_forward_comm(int n, int first, double *buffer)
{
  engine->ghosts.unpack(n, nullptr, first, buffer);
}

int PairSection::pack_reverse_comm(int n, int first, double *buffer)
{
  return engine->ghosts.pack(n, nullptr, first, buffer);
}

void PairSection::unpack_reverse_comm(int n, int *list, double *buffer)
{
  engine->ghosts.unpack(n, list, 0, buffer);
}

std::vector<Pair *> PairSection::all_styles(Force *force)
{
  if (!force->pair) return {};
  if (!utils::strmatch(force->pair_style, "^hybrid")) return {force->pair};
  // No sub-style's name starts as that of a hybrid does, and the hybrid itself must not match.
  std::vector<Pair *> found;
  for (const char *pattern : {"^[^h]", "^h[^y]"})
    for (int n = 1; Pair *next = force->pair_match(pattern, 0, n); n++) {
      if (n > 1 && next == found.back()) break; // a lone match answers to every number
      found.push_back(next);
    }
  return found;
}

std::vector<PairSection *> PairSection::instances(Force *force)
{
  std::vector<PairSection *> found;
  for (Pair *pair : all_styles(force))
    if (auto *ours = dynamic_cast<PairSection *>(pair)) found.push_back(ours);
  return found;
}

const sx_system *PairSection::system() const
{
  return engine->attached();
}

void PairSection::prepare_call(bool relink)
{
  sx_pair_list &pairs = engine->system.pairs;
  if (relink) {
    engine->bonds.constraints.refresh();
    engine->relink();
    if (run_is_new) plan_contacts();
  }
  // special_bonds has a say only between particles: what a fibre feels of itself follows from its
  // shape alone.
  pairs.candidates = {list->inum, list->ilist, list->numneigh,    list->firstneigh,
                      NEIGHMASK,  SBBITS,      force->special_lj, has_friction};
  for (int n = 0; n < pairs.count; n++) {
    const auto types = std::minmax(pairs.type_pairs[n].type[0], pairs.type_pairs[n].type[1]);
    pairs.type_pairs[n].interaction.strength = scale[types.first][types.second];
  }
}

void PairSection::compute(int eflag, int vflag)
{
  ev_init(eflag, vflag);
  if (run_is_new) FixSectionSpecial::catch_up(lmp);
  prepare_call(run_is_new || neighbor->ago == 0 || engine->chains.broken());
  const double energy = engine->compute(*this, force->newton_pair);
  if (eflag_global) eng_vdwl += energy;
  friction_energies = {engine->dissipated(), engine->system.frictions.stored};
  run_is_new = false;
}

void PairSection::finish()
{
  if (!run_is_new && engine->chains.current()) engine->finish_run();
}

void PairSection::prepare_inspection(const std::string &command)
{
  // Under pair_modify compute no, nothing else links the beads.
  const bool relink = !compute_flag && update->whichflag != 0;
  if (!relink && !engine->chains.current())
    error->all(FLERR, "{} needs the neighbor list of pair style {}. Use run 0 first", command,
               style);
  prepare_call(relink);
}

void PairSection::inspect(const std::function<bool(sx_system *)> &look)
{
  engine->check(look(engine->attached()));
}

void PairSection::add_work(double *work)
{
  prepare_inspection();
  engine->check(sx_system_add_work(engine->attached(), work));
}

void PairSection::measure(sx_measurement *result)
{
  prepare_inspection();
  engine->check(sx_system_measure(engine->attached(), engine->materials.cutoff, result));
}

double PairSection::memory_usage()
{
  size_t bytes = 0;
  for (const sx_cached *item = engine->materials.cache; item; item = item->next)
    bytes += item->size + item->fibre_law.bytes;
  return Pair::memory_usage() + sx_system_bytes(&engine->system) + static_cast<double>(bytes);
}
