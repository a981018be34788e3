// The commands pair_style and pair_coeff.
#include "pair_section_parts.h"

#include "atom.h"
#include "error.h"
#include "memory.h"
#include "update.h"

#include <algorithm>
#include <cstring>

using namespace LAMMPS_NS;

// Returns how many words the keyword and its values are.
int PairSection::read_keyword(int count, char **words)
{
  const std::string keyword = words[0];
  const SectionMessages &messages = engine->messages;
  sx_pair_list &pairs = engine->system.pairs;
  const int values =
      messages.count_values(rect ? "axis sections self bondtypes bondmax material precision"
                                 : "law sections self bondtypes bondmax material precision",
                            count, words);
  const std::string value = words[1];
  const auto refuse = [&](const std::string &allowed) {
    messages.fail(fmt::format("{} must be {}, not '{}'", keyword, allowed, value));
  };

  if (keyword == "bondtypes") return 1 + engine->bonds.select_types(count - 1, words + 1);
  if (keyword == "bondmax") {
    bond_limit = messages.read_number("bondmax", words[1], true);
  } else if (keyword == "material") {
    material_at_rest = messages.read_material(value);
  } else if (keyword == "precision") {
    if (value != "double" && value != "mixed") refuse("double or mixed");
    mixed_precision = value == "mixed";
  } else if (keyword == "law") {
    if (value != "exact" && value != "app" && value != "issip") refuse("exact, app or issip");
    engine->materials.form = value == "exact" ? SECTION_EXACT
                             : value == "app" ? SECTION_APP
                                              : SECTION_ISSIP;
  } else if (keyword == "self") {
    pairs.skips_self = value == "no" || value == "off" || value == "false" || value == "0";
    if (!pairs.skips_self && value != "yes" && value != "on" && value != "true" && value != "1")
      refuse("yes or no");
  } else if (keyword == "sections") {
    long long sections = 0;
    if (value != "auto" &&
        (!sx_word_to_long(words[1], &sections) || sections < 1 || sections > SX_MOST_SECTIONS))
      refuse(fmt::format("auto or a whole number from 1 to {}", int{SX_MOST_SECTIONS}));
    pairs.sections = static_cast<int>(sections);
  } else {
    messages.read_axis(words + 1, pairs.axis);
  }
  return 1 + values;
}

void PairSection::settings(int narg, char **arg)
{
  const SectionMessages &messages = engine->messages;
  sx_pair_list &pairs = engine->system.pairs;
  if (narg < 1) messages.fail("the cutoff is missing");
  settings_words.assign(arg, arg + narg);
  engine->materials.cutoff = messages.read_number("the cutoff", arg[0], true);
  engine->materials.form = SECTION_EXACT;
  engine->bonds.select_all();
  bond_limit = pairs.sections = 0;
  pairs.skips_self = material_at_rest = mixed_precision = false;
  for (int at = 1; at < narg;) at += read_keyword(narg - at, arg + at);
  if (rect && !std::count(settings_words.begin(), settings_words.end(), "axis"))
    error->all(FLERR, "Pair style {} needs axis X Y Z, the direction of the sections' HEIGHT",
               style);

  const char *wanted = getenv("SECTION_KERNEL");
  pairs.kernel = sx_kernel_select(wanted && *wanted ? wanted : nullptr, &kernel_name);
  if (!pairs.kernel)
    messages.fail_here(fmt::format("this processor cannot run SECTION_KERNEL={}. Unset it, or use "
                                   "portable, avx2 or avx512",
                                   wanted));
}

void PairSection::allocate()
{
  const int size = atom->ntypes + 1;
  engine->apply(sx_materials_start, atom->ntypes);
  allocated = 1;
  memory->create(setflag, size, size, "pair:setflag");
  memory->create(cutsq, size, size, "pair:cutsq");
  memory->create(scale, size, size, "pair:scale");
  std::fill_n(setflag[0], size * size, 0);
  std::fill_n(cutsq[0], size * size, 0.0);
  std::fill_n(scale[0], size * size, 1.0);
}

// Returns the table's image, or leaves it empty and says why.
static std::vector<char> load_image(const char *file, const char *key, LAMMPS *lmp,
                                    sx_problem &problem)
{
  const std::string units = lmp->update->unit_style;
  const std::string path = utils::get_potential_file_path(file);
  sx_table table;
  sx_table_header header;
  if (path.empty()) {
    sx_fail(&problem, "cannot open table file %s, here or in LAMMPS_POTENTIALS", file);
    return {};
  }
  if (!sx_table_read(&table, &header, path.c_str(), key, &problem)) return {};
  if (header.date[0])
    utils::logmesg(lmp, "Reading section potential file {} with DATE: {}\n", file,
                   std::string(header.date));
  void *bytes = nullptr;
  size_t size = 0;
  if (header.units[0] && units != header.units)
    sx_fail(&problem,
            "%s, line %lld: the table is in %s units, but the run uses %s units. Make it "
            "again with section table",
            path.c_str(), header.line, header.units, units.c_str());
  else if (!sx_table_pack(&table, &bytes, &size, &problem))
    size = 0;
  sx_table_free(&table);
  std::vector<char> image(static_cast<char *>(bytes), static_cast<char *>(bytes) + size);
  free(bytes);
  return image;
}

sx_entry PairSection::read_entry(int count, char **words)
{
  sx_entry entry;
  if (count == 0 || strcmp(words[0], "table") != 0) {
    engine->apply(sx_entry_parse, &entry, count, words);
    return entry;
  }
  const SectionMessages &messages = engine->coefficient_messages;
  if (count < 3) messages.fail("table needs FILE and KEY");
  if (count > 3 && !sx_is_friction_word(words[3]))
    messages.fail(
        fmt::format("unexpected '{}' after table FILE KEY; the file holds the shapes", words[3]));
  sx_problem problem = {""};
  sx_friction friction = {};
  if (!sx_friction_parse(&friction, count - 3, words + 3, &problem)) messages.fail(problem.text);
  std::vector<char> image;
  if (comm->me == 0) image = load_image(words[1], words[2], lmp, problem);
  int size = static_cast<int>(image.size());
  MPI_Bcast(&size, 1, MPI_INT, 0, world);
  MPI_Bcast(problem.text, sizeof problem.text, MPI_CHAR, 0, world);
  if (size == 0) messages.fail(problem.text);
  image.resize(size);
  MPI_Bcast(image.data(), size, MPI_CHAR, 0, world);
  engine->apply(sx_entry_from_table, &entry, fmt::format("table {} {}", words[1], words[2]).c_str(),
                friction, image.data(), image.size());
  return entry;
}

sx_entry PairSection::find_entry(int first, int second)
{
  sx_materials &materials = engine->materials;
  materials.mixing = mix_flag == GEOMETRIC    ? SX_GEOMETRIC
                     : mix_flag == ARITHMETIC ? SX_ARITHMETIC
                                              : SX_SIXTH_POWER;
  sx_entry entry;
  engine->apply(sx_materials_find, first, second, &entry);
  if (!setflag[first][second]) did_mix = true;
  return entry;
}

void PairSection::set_entry(int first, int second, const sx_entry &entry)
{
  engine->apply(sx_materials_set, first, second, &entry);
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
    engine->coefficient_messages.fail(
        fmt::format("{} {} holds no pair of types I <= J", arg[0], arg[1]));
  const sx_entry entry = read_entry(narg - 2, arg + 2);
  for (int first = first_low; first <= first_high; first++)
    for (int second = std::max(first, second_low); second <= second_high; second++)
      set_entry(first, second, entry);
}

void *PairSection::extract(const char *name, int &dimension)
{
  dimension = 2;
  return strcmp(name, "scale") == 0 ? scale : nullptr;
}
