// What computes section/contact and section/bundle share: GAP, and the pair styles that they ask.
#ifndef LMP_COMPUTE_SECTION_NEAR_H
#define LMP_COMPUTE_SECTION_NEAR_H

#include "compute.h"

#include <functional>
#include <memory>

struct sx_nearness_query;
struct sx_system;

namespace LAMMPS_NS
{

class ComputeSectionNear : public Compute
{
 public:
  ComputeSectionNear(LAMMPS *, int, char **);
  ~ComputeSectionNear() override;

  void init() override;
  void setup() override;
  double memory_usage() override;

 protected:
  const std::unique_ptr<class SectionMessages> messages;

  // Calls `look` for each pair style, and returns the system of one. Collective.
  const sx_system *ask(const std::function<bool(sx_system *, sx_nearness_query *)> &look);
  // An array of zeros, which lasts until the next call.
  double **make_array(size_t rows, int columns);
  void check_memory(bool sufficed) const;

 private:
  double gap;
  std::vector<double> values;
  std::vector<double *> row_starts;

  double check_reach();
};

} // namespace LAMMPS_NS

#endif
