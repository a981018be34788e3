// Registers the styles with the LAMMPS that loads this plugin.
#include "compute_section_atom.h"
#include "compute_section_bundle.h"
#include "compute_section_contact.h"
#include "fix_section_history.h"
#include "fix_section_minimize.h"
#include "fix_section_special.h"
#include "fix_wall_section.h"
#include "minimize_section.h"
#include "pair_section_disk.h"
#include "pair_section_rect.h"

using namespace LAMMPS_NS;

namespace
{

// The layout of LAMMPS's lammpsplugin_t, whose header is not installed.
struct Registration {
  const char *version, *style, *name, *info, *author;
  void *creator, *handle;
};

template <class Style> void *create(LAMMPS *lmp)
{
  return new Style(lmp);
}

template <class Style> void *create_with_arguments(LAMMPS *lmp, int narg, char **arg)
{
  return new Style(lmp, narg, arg);
}

} // namespace

extern "C" void lammpsplugin_init(void *lmp, void *handle, void *register_function)
{
  const auto add = [&](const char *style, const char *name, auto *creator) {
    Registration entry = {nullptr,
                          style,
                          name,
                          name,
                          "USER-SECTION " SECTION_VERSION,
                          reinterpret_cast<void *>(creator),
                          handle};
    reinterpret_cast<void (*)(Registration *, void *)>(register_function)(&entry, lmp);
  };
  add("pair", "section/disk", &create<PairSectionDisk>);
  add("pair", "section/rect", &create<PairSectionRect>);
  add("compute", "section/atom", &create_with_arguments<ComputeSectionAtom>);
  add("compute", "section/bundle", &create_with_arguments<ComputeSectionBundle>);
  add("compute", "section/contact", &create_with_arguments<ComputeSectionContact>);
  add("fix", "wall/section", &create_with_arguments<FixWallSection>);
  add("command", "minimize/section", &create<MinimizeSection>);
  add("fix", "SECTION/HISTORY", &create_with_arguments<FixSectionHistory>);
  add("fix", "SECTION/MINIMIZE", &create_with_arguments<FixSectionMinimize>);
  add("fix", "SECTION/SPECIAL", &create_with_arguments<FixSectionSpecial>);
}
