// The commands pair_style and pair_coeff.
#include "section_pair.h"

#include "atom.h"
#include "error.h"
#include "memory.h"

#include <algorithm>
#include <cstring>

using namespace LAMMPS_NS;

double PairSection::read_number(const char *name, const char *word, bool positive) const
{
  double value;
  if (!sx_word_to_double(word, &value) || (positive && value <= 0))
    error->all(FLERR, "Pair style {}: {} must be a {} number, not '{}'", style, name,
               positive ? "positive" : "finite", word);
  return value;
}

// Returns how many words the keyword and its values are.
int PairSection::read_keyword(int count, char **words)
{
  const std::string keyword = words[0];
  const std::string known =
      rect ? " axis sections self bondtypes bondmax " : " law sections self bondtypes bondmax ";
  if (known.find(" " + keyword + " ") == std::string::npos)
    error->all(FLERR, "Pair style {}: unknown keyword '{}'; the keywords are:{}", style, keyword,
               known);
  const int values = keyword == "axis" ? 3 : 1;
  if (count <= values)
    error->all(FLERR, "Pair style {}: {} needs {}", style, keyword,
               values > 1 ? "X Y Z" : "a value");
  const std::string value = words[1];
  const auto refuse = [&](const std::string &allowed) {
    error->all(FLERR, "Pair style {}: {} must be {}, not '{}'", style, keyword, allowed, value);
  };

  if (keyword == "bondtypes") return 1 + bonds.select_types(count - 1, words + 1);
  if (keyword == "bondmax") {
    options.bond_limit = read_number("bondmax", words[1], true);
  } else if (keyword == "law") {
    if (value != "exact" && value != "app" && value != "issip") refuse("exact, app or issip");
    options.form = value == "exact" ? SECTION_EXACT : value == "app" ? SECTION_APP : SECTION_ISSIP;
  } else if (keyword == "self") {
    options.self = value == "yes" || value == "on" || value == "true" || value == "1";
    if (!options.self && value != "no" && value != "off" && value != "false" && value != "0")
      refuse("yes or no");
  } else if (keyword == "sections") {
    long long sections = 0;
    if (value != "auto" &&
        (!sx_word_to_long(words[1], &sections) || sections < 1 || sections > SX_MOST_SECTIONS))
      refuse(fmt::format("auto or a whole number from 1 to {}", int{SX_MOST_SECTIONS}));
    options.sections = static_cast<int>(sections);
  } else {
    double *axis = options.axis;
    for (int k = 0; k < 3; k++) axis[k] = read_number("each part of axis", words[1 + k], false);
    const double length = std::hypot(axis[0], axis[1], axis[2]);
    if (length == 0) error->all(FLERR, "Pair style {}: axis must not be 0 0 0", style);
    for (int k = 0; k < 3; k++) axis[k] /= length;
  }
  return 1 + values;
}

void PairSection::settings(int narg, char **arg)
{
  if (narg < 1) error->all(FLERR, "Pair style {}: the cutoff is missing", style);
  options = Options();
  options.words.assign(arg, arg + narg);
  options.cutoff = read_number("the cutoff", arg[0], true);
  bonds.select_all();
  for (int at = 1; at < narg;) at += read_keyword(narg - at, arg + at);
  if (rect && !std::count(options.words.begin(), options.words.end(), "axis"))
    error->all(FLERR, "Pair style {} needs axis X Y Z, the direction of the sections' HEIGHT",
               style);

  const char *wanted = getenv("SECTION_KERNEL");
  parts->kernel = sx_kernel_select(wanted && *wanted ? wanted : nullptr, &kernel_name);
  if (!parts->kernel)
    error->one(FLERR,
               "Pair style {}: this processor cannot run SECTION_KERNEL={}. Unset it, or "
               "use portable, avx2 or avx512",
               style, wanted);
}

void PairSection::allocate()
{
  const int size = atom->ntypes + 1;
  allocated = 1;
  memory->create(setflag, size, size, "pair:setflag");
  memory->create(cutsq, size, size, "pair:cutsq");
  memory->create(scale, size, size, "pair:scale");
  std::fill_n(setflag[0], size * size, 0);
  std::fill_n(cutsq[0], size * size, 0.0);
  std::fill_n(scale[0], size * size, 1.0);
}

void PairSection::set_entry(int first, int second, const SectionMaterials::Entry &entry)
{
  materials.set(first, second, entry);
  setflag[first][second] = 1;
  scale[first][second] = 1;
}

void PairSection::coeff(int narg, char **arg)
{
  if (!allocated) allocate();
  int first_low, first_high, second_low, second_high;
  utils::bounds(FLERR, arg[0], 1, atom->ntypes, first_low, first_high, error);
  utils::bounds(FLERR, arg[1], 1, atom->ntypes, second_low, second_high, error);
  if (first_low > second_high)
    error->all(FLERR, "Pair coefficients for {}: {} {} holds no pair of types I <= J", style,
               arg[0], arg[1]);
  const SectionMaterials::Entry entry = materials.parse(narg - 2, arg + 2);
  for (int first = first_low; first <= first_high; first++)
    for (int second = std::max(first, second_low); second <= second_high; second++)
      set_entry(first, second, entry);
}

void *PairSection::extract(const char *name, int &dimension)
{
  dimension = 2;
  return strcmp(name, "scale") == 0 ? scale : nullptr;
}
