// The parts of the pair styles that hold the library's types, which a style header must not show.
#ifndef LMP_PAIR_SECTION_PARTS_H
#define LMP_PAIR_SECTION_PARTS_H

#include "pair_section.h"
#include "section_engine.h"

namespace LAMMPS_NS
{

struct PairSection::Parts : SectionEngine {
  Parts(LAMMPS *lmp, PairSection *pair)
      : SectionEngine(lmp, static_cast<Pair *>(pair), "Pair style " + pair->style,
                      "the keyword bondmax"),
        coefficient_messages(lmp, "Pair coefficients for " + pair->style)
  {
  }
  ~Parts() override { sx_materials_free(&materials); }

  // Calls one of the library's functions on the materials, which must succeed on all ranks.
  template <class Function, class... Arguments>
  void apply(Function function, Arguments... arguments)
  {
    sx_problem problem;
    if (!function(&materials, arguments..., &problem)) coefficient_messages.fail(problem.text);
  }

  SectionMessages coefficient_messages;
  sx_materials materials{};
};

} // namespace LAMMPS_NS

#endif
