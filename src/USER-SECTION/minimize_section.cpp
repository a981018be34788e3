#include "minimize_section.h"

#include "atom.h"
#include "comm.h"
#include "compute.h"
#include "domain.h"
#include "error.h"
#include "fix_section_minimize.h"
#include "force.h"
#include "library.h"
#include "modify.h"
#include "neighbor.h"
#include "output.h"
#include "pair.h"
#include "section_citation.h"
#include "section_finish.h"
#include "section_force_calls.h"
#include "section_ghosts.h"
#include "section_springs.h"
#include "timer.h"
#include "update.h"

#include <algorithm>
#include <utility>

using namespace LAMMPS_NS;

namespace
{

constexpr char FIX_ID[] = "SECTION_MINIMIZE";
constexpr int CALM_ITERATIONS = 10;

struct Ending {
  const char *criterion; // in LAMMPS's words, where it has them
  const char *remedy;    // null if it has converged; empty if the user has stopped it
};

// One minimization. Whatever it changes in LAMMPS's settings, it restores, after an error too.
class Minimization : protected Pointers
{
 public:
  Minimization(LAMMPS *lmp, const SectionMessages &messages);
  ~Minimization() override;
  void run();

 private:
  const SectionMessages &messages;
  SectionForceCalls calls;
  SectionSprings springs;
  FixSectionMinimize *fix;
  sx_minimizer minimizer{};
  int iterations = 0, evaluations = 0;
  double previous_energy = 0;

  char style_name[8] = "section";
  char *const user_style;
  const int user_every, user_delay, user_check;

  void connect();
  void read_state();
  Ending iterate();
  Ending ending_of(sx_progress progress) const;
  void write_last_state();
  double largest_force() const;
};

// A step may go far, so each force call checks whether to reneighbour.
Minimization::Minimization(LAMMPS *lmp, const SectionMessages &messages)
    : Pointers(lmp), messages(messages), calls(lmp), springs(lmp),
      fix(dynamic_cast<FixSectionMinimize *>(
          modify->add_fix(std::string(FIX_ID) + " all SECTION/MINIMIZE"))),
      user_style(std::exchange(update->minimize_style, style_name)),
      user_every(std::exchange(neighbor->every, 1)), user_delay(std::exchange(neighbor->delay, 0)),
      user_check(std::exchange(neighbor->dist_check, 1))
{
  update->whichflag = 2;
  update->beginstep = update->firststep = update->ntimestep;
  update->endstep = update->laststep = update->ntimestep + update->nsteps;
}

Minimization::~Minimization()
{
  sx_minimizer_free(&minimizer);
  modify->delete_fix(FIX_ID);
  update->minimize_style = user_style;
  neighbor->every = user_every;
  neighbor->delay = user_delay;
  neighbor->dist_check = user_check;
  update->whichflag = update->setupflag = 0;
  update->firststep = update->laststep = update->beginstep = update->endstep = 0;
}

void Minimization::read_state()
{
  const auto rows = [](double *first) { return reinterpret_cast<double(*)[3]>(first); };
  minimizer.owned = atom->nlocal;
  minimizer.known = atom->nlocal + atom->nghost;
  minimizer.energy = calls.energy();
  minimizer.position = rows(atom->x ? atom->x[0] : nullptr);
  minimizer.force = rows(atom->f ? atom->f[0] : nullptr);
  for (int n = 0; n < SX_MINIMIZER_VECTORS; n++) minimizer.vector[n] = rows(fix->vectors[n]);
}

void Minimization::connect()
{
  minimizer.host = fix->ghosts->host();
  // Springs act on owned atoms in place of their images, so one rank has nothing to send.
  if (comm->nprocs == 1 && atom->map_style != Atom::MAP_NONE)
    minimizer.host.to_ghosts = minimizer.host.to_owners = nullptr;
  minimizer.context = this;
  minimizer.evaluate = [](void *context) {
    auto *self = static_cast<Minimization *>(context);
    self->evaluations++;
    self->minimizer.renumbered |= self->calls.compute();
    self->read_state();
  };
  minimizer.add_springs = [](void *context, sx_springs *sum, bool bonded) {
    static_cast<Minimization *>(context)->springs.add_to(sum, bonded);
  };
  if (calls.has_constraints())
    minimizer.constrain = [](void *context, double(*vector)[3]) {
      static_cast<Minimization *>(context)->calls.constrain(vector);
    };
  const double cutoff = force->pair ? force->pair->cutforce : 0;
  minimizer.length =
      0.1 * (cutoff > 0 ? cutoff : std::max({domain->xprd, domain->yprd, domain->zprd}));
  read_state();
}

Ending Minimization::ending_of(sx_progress progress) const
{
  if (progress == SX_NO_MEMORY) messages.fail_here("out of memory. Use more ranks");
  if (progress == SX_NOT_A_NUMBER)
    messages.fail(
        "the energy or a force is not finite at the start. Move apart the atoms that coincide");
  if (progress == SX_OUT_OF_CALLS) return {"max force evaluations", "Raise MAXEVAL"};
  if (progress == SX_UPHILL)
    return {"linesearch alpha is zero", "The forces are not the slope of the energy: look for a "
                                        "potential that jumps at its cutoff"};
  if (progress == SX_HELD_BACK)
    return {"forces remain on held atoms",
            "Define fix setforce and other constraints after the fixes that add forces"};
  if (minimizer.force_norm == 0) return {"forces are zero", nullptr};
  return {"forces are at the limit of rounding", update->ftol > 0 ? "Raise FTOL" : nullptr};
}

Ending Minimization::iterate()
{
  sx_progress progress = sx_minimizer_start(&minimizer);
  double calm_energy = minimizer.energy;
  int calm_since = 0;
  while (progress == SX_MOVING) {
    if (minimizer.force_norm < update->ftol) return {"force tolerance", nullptr};
    // One short step says little of how much energy is left.
    if (!(fabs(minimizer.energy - calm_energy) < update->etol * fabs(calm_energy)))
      calm_energy = minimizer.energy, calm_since = iterations;
    if (iterations - calm_since == CALM_ITERATIONS) return {"energy tolerance", nullptr};
    if (iterations == update->nsteps) return {"max iterations", "Raise MAXITER"};
    if (evaluations >= update->max_eval) return ending_of(SX_OUT_OF_CALLS);
    if (timer->check_timeout(iterations)) return {"walltime limit reached", ""};
    if (iterations > 0 && output->next == update->ntimestep) {
      timer->stamp();
      output->write(update->ntimestep);
      timer->stamp(Timer::OUTPUT);
    }

    minimizer.has_loads = calls.has_constraints() && calls.find_loads();
    progress = sx_minimizer_aim(&minimizer);
    if (progress != SX_MOVING) break;
    update->ntimestep++;
    iterations++;
    previous_energy = minimizer.energy;
    progress = sx_minimizer_step(&minimizer, update->max_eval - evaluations);
  }
  return ending_of(progress);
}

// As after minimize, every output gets the last state, with all tallies.
void Minimization::write_last_state()
{
  const bigint step = update->ntimestep;
  const bool early = std::exchange(update->nsteps, iterations) != iterations;
  if (early && !update->restrict_output) {
    std::fill_n(output->next_dump, output->ndump, step);
    output->next_dump_any = step;
    if (output->restart_flag) output->next_restart = step;
    if (output->restart_flag && output->restart_every_single) output->next_restart_single = step;
    if (output->restart_flag && output->restart_every_double) output->next_restart_double = step;
  }
  output->next_thermo = step;
  modify->addstep_compute_all(step);
  calls.compute();
  read_state();
  output->write(step);
}

double Minimization::largest_force() const
{
  double most = 0;
  for (int i = 0; i < atom->nlocal; i++)
    for (int k = 0; k < 3; k++) most = std::max(most, fabs(atom->f[i][k]));
  sx_greatest(&minimizer.host, &most, 1);
  return most;
}

void Minimization::run()
{
  if (comm->me == 0 && screen) fputs("Setting up section style minimization ...\n", screen);
  calls.set_up(messages);
  connect();
  const double first_energy = previous_energy = minimizer.energy, first_largest = largest_force();
  const auto norm = [this] {
    return sqrt(
        sx_total_product(&minimizer.host, minimizer.owned, minimizer.force, minimizer.force));
  };
  const double first_norm = norm();

  timer->init();
  timer->barrier_start();
  const Ending ending = iterate();
  write_last_state();
  timer->barrier_stop();
  modify->post_run();
  domain->box_too_small_check();

  // Thermo has no installed header to say whether it divides by the number of atoms.
  const double shown = lammps_get_thermo(lmp, "pe"),
               whole = modify->get_compute_by_id("thermo_pe")->scalar;
  const double scale = whole != 0 ? shown / whole : 1, last_norm = norm(),
               last_largest = largest_force();
  print_closing_statistics(lmp);
  if (comm->me != 0) return;
  utils::logmesg(lmp,
                 "\nMinimization stats:\n  Stopping criterion = {}\n  Converged = {}\n"
                 "  Energy initial, next-to-last, final = \n    {:18.15g} {:18.15g} {:18.15g}\n"
                 "  Force two-norm initial, final = {:.8} {:.8}\n"
                 "  Force max component initial, final = {:.8} {:.8}\n"
                 "  Final line search alpha, max atom move = {:.8} {:.8}\n"
                 "  Iterations, force evaluations = {} {}\n",
                 ending.criterion, ending.remedy ? "no" : "yes", scale * first_energy,
                 scale * previous_energy, scale * minimizer.energy, first_norm, last_norm,
                 first_largest, last_largest, minimizer.step_length,
                 minimizer.step_length * minimizer.direction_size, iterations, evaluations);
  if (ending.remedy && *ending.remedy)
    error->warning(FLERR, "{}: it has not converged ({}), and the force norm is {:.3g}. {}",
                   messages.command, ending.criterion, last_norm, ending.remedy);
}

} // namespace

void MinimizeSection::command(int narg, char **arg)
{
  const SectionMessages messages(lmp, "Minimize/section");
  if (narg != 4)
    messages.fail(fmt::format("it takes ETOL FTOL MAXITER MAXEVAL, but got {} arguments", narg));
  if (!domain->box_exist) messages.fail("there is no simulation box yet. Read or create one first");
  if (lmp->kokkos) messages.fail("it does not run under KOKKOS. Leave out -k on, or use minimize");
  if (timer->is_timeout()) return;
  update->etol = messages.read_number("ETOL", arg[0], false);
  update->ftol = messages.read_number("FTOL", arg[1], false);
  update->nsteps = utils::inumeric(FLERR, arg[2], false, lmp);
  update->max_eval = utils::inumeric(FLERR, arg[3], false, lmp);
  if (update->etol < 0 || update->ftol < 0 || update->nsteps < 0 || update->max_eval < 0)
    messages.fail("ETOL, FTOL, MAXITER and MAXEVAL must not be negative");
  if (update->ntimestep > MAXBIGINT - update->nsteps)
    messages.fail("MAXITER takes the step past its limit. Use reset_timestep");
  if (lmp->citeme) lmp->citeme->flush();
  Minimization(lmp, messages).run();
}
