// What pair styles section/disk and section/rect share: all but the shape of the sections.
#ifndef LMP_PAIR_SECTION_H
#define LMP_PAIR_SECTION_H

#include "pair.h"

#include <array>
#include <functional>
#include <memory>

struct sx_entry;
struct sx_measurement;
struct sx_shape;
struct sx_system;

namespace LAMMPS_NS
{

class PairSection : public Pair
{
 public:
  PairSection(LAMMPS *lmp, bool rect);
  ~PairSection() override;

  void settings(int, char **) override;
  void coeff(int, char **) override;
  void init_style() override;
  double init_one(int, int) override;
  void compute(int, int) override;
  void finish() override;
  void *extract(const char *, int &) override;
  double memory_usage() override;

  void write_restart(FILE *) override;
  void read_restart(FILE *) override;
  void write_restart_settings(FILE *) override;
  void read_restart_settings(FILE *) override;
  void write_data(FILE *) override;
  void write_data_all(FILE *) override;

  int pack_forward_comm(int, int *, double *, int, int *) override;
  void unpack_forward_comm(int, int, double *) override;
  int pack_reverse_comm(int, int, double *) override;
  void unpack_reverse_comm(int, int *, double *) override;

  // Every pair style in use, under pair_style hybrid or alone, and those that are ours.
  static std::vector<Pair *> all_styles(class Force *force);
  static std::vector<PairSection *> instances(class Force *force);

  // As of the last force call.
  const sx_system *system() const;

  // For fix wall/section.
  sx_shape shape_of(int type) const;
  const double *axis() const;
  bool keeps_rest_material() const { return material_at_rest; }
  const std::vector<std::string> &bond_types() const;

  // One for each owned atom, at the present positions. Collective.
  void measure(sx_measurement *result);
  void add_work(double *work);
  // For other computes: the first, then the second with a call of the library. Collective.
  void prepare_inspection(const std::string &command = "Compute section/atom");
  void inspect(const std::function<bool(sx_system *)> &look);

 private:
  const bool rect;
  const std::string style;
  struct Parts; // in pair_section_parts.h
  const std::unique_ptr<Parts> engine;

  std::vector<std::string> settings_words;
  int restart_version = 0; // of the file that is being read
  double bond_limit = 0;
  bool material_at_rest = false, mixed_precision = false;
  const char *kernel_name = nullptr;
  double **scale = nullptr;
  std::array<double, 2> friction_energies{}; // dissipated and stored, for compute pair
  bool run_is_new = true, has_friction = false;
  std::string last_summary;

  // pair_section_input.cpp
  void allocate();
  int read_keyword(int count, char **words);
  sx_entry read_entry(int count, char **words);
  void set_entry(int first, int second, const sx_entry &entry);
  sx_entry find_entry(int first, int second);

  // pair_section_setup.cpp
  void init_friction();
  void plan_contacts();

  // pair_section.cpp
  void prepare_call(bool relink);
};

} // namespace LAMMPS_NS

#endif
