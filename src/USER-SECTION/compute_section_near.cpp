#include "compute_section_near.h"

#include "atom.h"
#include "pair_section.h"
#include "section_messages.h"

#include <algorithm>

using namespace LAMMPS_NS;

ComputeSectionNear::ComputeSectionNear(LAMMPS *lmp, int narg, char **arg)
    : Compute(lmp, narg, arg),
      messages(std::make_unique<SectionMessages>(lmp, std::string("Compute ") + arg[2]))
{
  if (narg < 4) messages->fail("it needs GAP, the widest gap between surfaces that counts");
  gap = messages->read_number("GAP", arg[3], true);
}

ComputeSectionNear::~ComputeSectionNear() = default;

void ComputeSectionNear::init()
{
  if (PairSection::instances(force).empty())
    messages->fail("it needs pair style section/disk or section/rect");
}

// The first force call has made the lists by now, so a run does not fail long after its start.
void ComputeSectionNear::setup()
{
  const auto pairs = PairSection::instances(force);
  if (std::all_of(pairs.begin(), pairs.end(), [](const Pair *pair) { return pair->compute_flag; }))
    check_reach();
}

// Returns the widest gap that the pair styles' lists reach.
double ComputeSectionNear::check_reach()
{
  const auto pairs = PairSection::instances(force);
  double widest = INFINITY;
  std::vector<char> is_fibre(atom->ntypes + 1, 0);
  for (const PairSection *pair : pairs) {
    widest = std::min(widest, sx_widest_gap(pair->system()));
    for (int type = 1; type <= atom->ntypes; type++)
      if (sx_is_fibre_shape(pair->shape_of(type))) is_fibre[type] = 1;
  }
  if (std::isinf(widest))
    messages->fail("no fibres interact, so the pair style lists none. Give them a potential");
  if (gap > widest)
    messages->fail(fmt::format("GAP {} is beyond the cutoff of {}, which is as far as the pair "
                               "style lists fibres. Lower GAP, or raise the cutoff",
                               gap, widest));

  sx_encounter unlisted{};
  for (int first = atom->ntypes; first > 0; first--)
    for (int second = atom->ntypes; is_fibre[first] && second >= first; second--)
      if (is_fibre[second] && std::none_of(pairs.begin(), pairs.end(), [&](const auto *pair) {
            return sx_fibres_meet(pair->system(), first, second);
          }))
        unlisted = {{first, second}};
  messages->warn_once("unlisted", unlisted, [](int64_t first, int64_t second) {
    return fmt::format("fibres of types {} and {} have no section law between them, so their "
                       "contacts are not counted",
                       first, second);
  });
  return widest;
}

const sx_system *
ComputeSectionNear::ask(const std::function<bool(sx_system *, sx_nearness_query *)> &look)
{
  init();
  const auto pairs = PairSection::instances(force);
  for (PairSection *pair : pairs) pair->prepare_inspection(messages->command);
  sx_nearness_query query{gap, check_reach(), groupbit, {}};
  const std::unique_ptr<sx_array, void (*)(sx_array *)> numbers(
      &query.fibre, [](sx_array *array) { free(array->items); });
  for (PairSection *pair : pairs)
    pair->inspect([&](sx_system *system) { return look(system, &query); });
  return pairs.front()->system();
}

// Some of LAMMPS takes the address of the first row even if there is none.
double **ComputeSectionNear::make_array(size_t rows, int columns)
{
  values.assign((rows + 1) * columns, 0);
  row_starts.resize(rows + 1);
  for (size_t row = 0; row <= rows; row++) row_starts[row] = &values[row * columns];
  return row_starts.data();
}

void ComputeSectionNear::check_memory(bool sufficed) const
{
  if (!sufficed) messages->fail_here("out of memory. Use a smaller group or GAP");
}

double ComputeSectionNear::memory_usage()
{
  return static_cast<double>(values.capacity() * sizeof(double) +
                             row_starts.capacity() * sizeof(double *));
}
