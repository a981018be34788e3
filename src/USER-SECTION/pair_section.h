// What pair styles section/disk and section/rect share: all but the shape of the sections.
#ifndef LMP_PAIR_SECTION_H
#define LMP_PAIR_SECTION_H

#include "pair.h"
#include "section_warning.h"

#include <memory>

struct sx_shape;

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

  // Every instance in use, under pair_style hybrid or alone.
  static std::vector<PairSection *> instances(class Force *force);

  // For fix wall/section.
  sx_shape shape_of(int type) const;
  const double *axis() const { return options.axis; }
  const std::vector<std::string> &bond_types() const;

  struct Measurement {
    double gap, force[3], length, curvature; // all zero for an atom without a piece
  };
  // One per owned atom, at the present positions. Collective.
  std::vector<Measurement> measure();

 private:
  struct Options {
    double cutoff = 0, axis[3] = {0, 0, 1}, bond_limit = 0;
    int form = 0;     // a section_form; the exact law is 0
    int sections = 0; // 0 for auto
    bool self = true;
    std::vector<std::string> words;
  };

  const bool rect;
  const std::string style;
  Options options;
  const char *kernel_name = nullptr;
  double **scale = nullptr;

  // section_pair.h defines the parts; these are short names for them.
  struct Parts;
  const std::unique_ptr<Parts> parts;
  class SectionGhosts &ghosts;
  class SectionBonds &bonds;
  class SectionChains &chains;
  class SectionPieces &pieces;
  class SectionContacts &contacts;
  class SectionMaterials &materials;

  double longest_bond = 0;
  bool run_is_new = true;
  bool turned_back = false; // at the last force call, which so chose no contacts
  std::string last_summary;
  SectionWarning overlap_warning, spacing_warning, tilt_warning;

  // pair_section_input.cpp
  void allocate();
  int read_keyword(int count, char **words);
  double read_number(const char *name, const char *word, bool positive) const;
  void set_entry(int first, int second, const struct SectionEntry &entry);

  // pair_section_setup.cpp
  std::vector<double> nominal_bonds() const;
  void plan_contacts();

  // pair_section.cpp
  void update_contacts(bool relink);
  void tally_atoms(std::vector<double> &atom_virial);
  void check_tilt();
  void report();
};

} // namespace LAMMPS_NS

#endif
