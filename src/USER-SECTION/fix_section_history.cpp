// In a restart file, the global part is the format's version and the work done against friction.
// Each atom has its size, then what sx_history_pack writes.
#include "fix_section_history.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "modify.h"
#include "section_library.h"

#include <algorithm>

using namespace LAMMPS_NS;

static constexpr double HISTORY_VERSION = 1;

FixSectionHistory::FixSectionHistory(LAMMPS *lmp, int narg, char **arg)
    : Fix(lmp, narg, arg), history(std::make_unique<sx_history>())
{
  restart_global = restart_peratom = create_attribute = 1;
  maxexchange = SX_WIDEST_HISTORY;
  FixSectionHistory::grow_arrays(std::max(atom->nmax, 1));
  atom->add_callback(Atom::GROW);
  atom->add_callback(Atom::RESTART);
}

FixSectionHistory::~FixSectionHistory()
{
  atom->delete_callback(id, Atom::GROW);
  atom->delete_callback(id, Atom::RESTART);
  sx_history_free(history.get());
}

FixSectionHistory *FixSectionHistory::find(LAMMPS *lmp, const std::string &id)
{
  return dynamic_cast<FixSectionHistory *>(lmp->modify->get_fix_by_id(id));
}

void FixSectionHistory::require(LAMMPS *lmp, const std::string &id)
{
  if (!find(lmp, id)) lmp->modify->add_fix(id + " all SECTION/HISTORY");
}

void FixSectionHistory::remove(LAMMPS *lmp, const std::string &id)
{
  if (lmp->modify && find(lmp, id)) lmp->modify->delete_fix(id);
}

void FixSectionHistory::check_memory(bool granted) const
{
  if (!granted) error->one(FLERR, "The history of friction is out of memory. Use more ranks");
}

double FixSectionHistory::memory_usage()
{
  return static_cast<double>(history->memories.capacity * sizeof(sx_friction_memory) +
                             history->spans.capacity * sizeof(sx_memory_span));
}

void FixSectionHistory::grow_arrays(int size)
{
  check_memory(sx_history_grow(history.get(), size));
}

void FixSectionHistory::copy_arrays(int from, int to, int)
{
  *sx_span_of(history.get(), to) = *sx_span_of(history.get(), from);
}

void FixSectionHistory::set_arrays(int i)
{
  *sx_span_of(history.get(), i) = {};
}

int FixSectionHistory::pack_exchange(int i, double *buffer)
{
  return sx_history_pack(history.get(), i, buffer);
}

int FixSectionHistory::unpack_exchange(int i, double *buffer)
{
  check_memory(sx_history_unpack(history.get(), i, buffer));
  return sx_history_pack(history.get(), i, nullptr);
}

void FixSectionHistory::write_restart(FILE *file)
{
  double state[2] = {HISTORY_VERSION, 0};
  MPI_Allreduce(&history->work, &state[1], 1, MPI_DOUBLE, MPI_SUM, world);
  if (comm->me != 0) return;
  const int size = sizeof state;
  fwrite(&size, sizeof size, 1, file);
  fwrite(state, size, 1, file);
}

void FixSectionHistory::restart(char *bytes)
{
  double state[2];
  memcpy(state, bytes, sizeof state);
  if (state[0] != HISTORY_VERSION || !std::isfinite(state[1]))
    error->all(FLERR, "The restart file's history of friction is damaged, or is from a newer "
                      "USER-SECTION");
  history->work = comm->me == 0 ? state[1] : 0;
}

int FixSectionHistory::pack_restart(int i, double *buffer)
{
  const int size = 1 + sx_history_pack(history.get(), i, buffer + 1);
  buffer[0] = size;
  return size;
}

// The atom's extra values are those of `earlier` fixes, each led by its size, and then ours.
void FixSectionHistory::unpack_restart(int i, int earlier)
{
  const double *values = atom->extra[i], *const end = values + atom->nextra_store;
  for (; earlier > 0 && values[0] >= 1 && values[0] < static_cast<double>(end - values); earlier--)
    values += static_cast<int>(values[0]);
  if (earlier > 0 || !(values[0] <= static_cast<double>(end - values)) ||
      !sx_history_is_sound(values + 1, values[0] - 1))
    error->one(FLERR, "The restart file's history of friction is damaged at atom {}", atom->tag[i]);
  check_memory(sx_history_unpack(history.get(), i, values + 1));
}

int FixSectionHistory::size_restart(int i)
{
  return 1 + sx_history_pack(history.get(), i, nullptr);
}

int FixSectionHistory::maxsize_restart()
{
  int most = 2;
  for (int i = 0; i < atom->nlocal; i++) most = std::max(most, size_restart(i));
  MPI_Allreduce(MPI_IN_PLACE, &most, 1, MPI_INT, MPI_MAX, world);
  return most;
}
