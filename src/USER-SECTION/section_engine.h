// The library's engine on LAMMPS's atoms, for a pair style or a fix.
#ifndef LMP_SECTION_ENGINE_H
#define LMP_SECTION_ENGINE_H

#include "section_chains.h"

namespace LAMMPS_NS
{

class SectionEngine : protected Pointers
{
 public:
  // `wider_reach` tells the user how to allow longer bonds.
  template <class Style>
  SectionEngine(LAMMPS *lmp, Style *style, const std::string &command, const char *wider_reach)
      : Pointers(lmp), messages(lmp, command), ghosts(lmp, style), bonds(lmp, messages, ghosts),
        chains(lmp, messages, bonds, ghosts, wider_reach)
  {
  }
  ~SectionEngine() override;

  SectionMessages messages;
  SectionGhosts ghosts;
  SectionBonds bonds;
  SectionChains chains;
  sx_system system{};

  std::vector<double> longest_bond; // by atom type; the style sets it at the start of a run

  // Whether this force call is for a state that a minimizer tries, and may turn back from.
  bool is_trial() const;
  void start_run();
  // Makes the fix that keeps the history of friction. It lasts as long as the engine.
  void keep_history(const std::string &id);
  // At the start of a run, with the greatest of each coefficient.
  void start_friction(const sx_friction &greatest);
  // This rank's part. The sum over all is the work that friction has dissipated.
  double dissipated() const { return history ? history->work - system.frictions.stored : 0; }
  // These are collective. The first is due after each reneighbouring, once the constraints are
  // fresh.
  void relink();
  // Adds to the atoms' forces and to those of the style's sums that are wanted. Returns the energy.
  template <class Style> double compute(Style &style, bool host_collects)
  {
    return compute({nullptr,
                    host_collects,
                    style.vflag_global ? style.virial : nullptr,
                    style.eflag_atom ? style.eatom : nullptr,
                    rows_of<6>(style.vflag_atom ? style.vatom : nullptr),
                    rows_of<9>(style.cvflag_atom ? style.cvatom : nullptr),
                    {},
                    {}});
  }
  void finish_run();

  // The system, pointed at the atoms as they are now, for a call whose result goes to check().
  sx_system *attached();
  void check(bool succeeded) const;

 private:
  // Monte Carlo moves and minimizers call for forces in states that they then reject. So what a
  // call finds counts only if it was the last of its step, or in a minimization the first or last.
  struct Findings {
    sx_encounter lone, along_axis, tilted, overlap, unresolved;
  };
  Findings latest{}, accepted{};
  bigint latest_step = 0;
  std::string history_id;
  sx_history *history = nullptr;
  bool has_damping = false;
  bool latest_is_trial = false, fresh_links = false, report_is_due = false;

  // LAMMPS keeps the rows of a per-atom array in one block.
  template <int WIDTH> static auto rows_of(double **array) -> double (*)[WIDTH]
  {
    return reinterpret_cast<double(*)[WIDTH]>(array ? array[0] : nullptr);
  }

  bool is_damped() const;
  sx_clock read_clock() const;
  double compute(sx_request request);
  void accept_latest();
  void report();
  [[noreturn]] void fail_along_axis(int64_t id) const;
};

} // namespace LAMMPS_NS

#endif
