#include "section_materials.h"

#include "comm.h"
#include "error.h"
#include "pair.h"
#include "update.h"

#include <cstring>

using namespace LAMMPS_NS;

static std::string describe(const sx_shape &shape)
{
  char text[200];
  sx_shape_format(&shape, text, sizeof text);
  return text;
}

static std::string describe(const sx_coefficients &coefficients)
{
  char text[1000];
  sx_coefficients_format(&coefficients, text, sizeof text);
  return text;
}

void SectionMaterials::fail(const std::string &text) const
{
  error->all(FLERR, "Pair coefficients for {}: {}", style, text);
}

void SectionMaterials::check_kind(const sx_shape &shape) const
{
  if (shape.kind == SX_NO_SHAPE || (shape.kind == SX_RECT) == rect) return;
  fail(rect ? "radius and shell are for section/disk; give size WIDTH HEIGHT"
            : "size is for section/rect; give radius R or shell R");
}

SectionMaterials::Entry SectionMaterials::parse(int count, const char *const *words) const
{
  if (count > 0 && strcmp(words[0], "table") == 0) return read_table(count, words);
  Entry entry;
  sx_problem problem;
  int used;
  if (!sx_coefficients_parse(&entry.coefficients, count, words, &used, &problem) ||
      !sx_shape_parse(&entry.shape, count - used, words + used, &problem))
    fail(problem.text);
  check_kind(entry.shape);
  if (entry.coefficients.kind == SX_HAMAKER && entry.shape.density > 0)
    fail("hamaker takes no density, since A includes it");
  entry.words = describe(entry.coefficients) + describe(entry.shape);
  return entry;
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

SectionMaterials::Entry SectionMaterials::read_table(int count, const char *const *words) const
{
  if (count < 3) fail("table needs FILE and KEY");
  if (count > 3)
    fail(fmt::format("unexpected '{}' after table FILE KEY; the file holds the shapes", words[3]));
  sx_problem problem = {""};
  std::vector<char> image;
  if (comm->me == 0) image = load_image(words[1], words[2], lmp, problem);
  int size = static_cast<int>(image.size());
  MPI_Bcast(&size, 1, MPI_INT, 0, world);
  MPI_Bcast(problem.text, sizeof problem.text, MPI_CHAR, 0, world);
  if (size == 0) fail(problem.text);
  image.resize(size);
  MPI_Bcast(image.data(), size, MPI_CHAR, 0, world);
  Entry entry;
  entry.words = fmt::format("table {} {}", words[1], words[2]);
  entry.table = adopt(std::move(image));
  return entry;
}

std::shared_ptr<const SectionMaterials::Table>
SectionMaterials::adopt(std::vector<char> image) const
{
  for (const auto &known : entries)
    if (known.second.table && known.second.table->image == image) return known.second.table;
  sx_table table;
  sx_problem problem;
  if (!sx_table_unpack(&table, image.data(), image.size(), &problem)) fail(problem.text);
  auto adopted = std::make_shared<Table>(Table{std::move(image), {table.shape[0], table.shape[1]}});
  sx_table_free(&table);
  if ((adopted->shape[0].kind == SX_RECT) != rect)
    fail(rect ? "the table is for round sections; use section/disk"
              : "the table is for rectangles; use section/rect");
  return adopted;
}

void SectionMaterials::set(int first, int second, const Entry &entry)
{
  if (first == second && entry.table) {
    if (!sx_shape_equal(&entry.table->shape[0], &entry.table->shape[1]))
      fail(fmt::format("{} is for two different sections, and cannot serve types {} {}",
                       entry.words, first, second));
  } else if (first == second) {
    if (entry.shape.kind == SX_NO_SHAPE)
      fail(fmt::format("type {} needs its shape: {}", first,
                       rect ? "size WIDTH HEIGHT" : "radius R or shell R"));
    if (entry.shape.density == 0 && entry.coefficients.kind != SX_HAMAKER)
      fail(fmt::format("type {} needs density RHO", first));
  }
  entries[{first, second}] = entry;
}

SectionMaterials::Entry SectionMaterials::find(int first, int second) const
{
  const auto found = entries.find({first, second});
  return found != entries.end() ? found->second : mix(first, second);
}

SectionMaterials::Entry SectionMaterials::mix(int first, int second) const
{
  const auto cannot = [&](const std::string &why) {
    fail(fmt::format("types {0} and {1} do not mix, because {2}. Give pair_coeff {0} {1}", first,
                     second, why));
  };
  if (!entries.count({first, first}) || !entries.count({second, second}))
    cannot("not all pair coeffs are set");
  const Entry &one = entries.at({first, first}), &other = entries.at({second, second});
  pair->did_mix = true;
  if (one.table || other.table) {
    if (one.table != other.table) cannot("they do not share one table");
    return one;
  }
  if (one.coefficients.kind != other.coefficients.kind) cannot("their potentials differ in kind");
  Entry mixed;
  mixed.coefficients = one.coefficients;
  const double *a = one.coefficients.number, *b = other.coefficients.number;
  sx_problem problem;
  if (one.coefficients.kind != SX_POWER) {
    const bool lj = one.coefficients.kind == SX_LJ;
    mixed.coefficients.number[0] =
        lj ? pair->mix_energy(a[0], b[0], a[1], b[1]) : sqrt(a[0] * b[0]);
    mixed.coefficients.number[1] = pair->mix_distance(a[1], b[1]);
  } else if (!sx_coefficients_mix_powers(&mixed.coefficients, &one.coefficients,
                                         &other.coefficients, &problem)) {
    cannot(problem.text);
  }
  mixed.words = describe(mixed.coefficients);
  return mixed;
}

sx_shape SectionMaterials::shape_of(int type) const
{
  const auto own = entries.find({type, type});
  if (own == entries.end()) return {};
  return own->second.table ? own->second.table->shape[0] : own->second.shape;
}

std::shared_ptr<const sx_fibre_law> SectionMaterials::prepare(sx_table &table) const
{
  std::shared_ptr<sx_fibre_law> law(new sx_fibre_law{}, [](sx_fibre_law *made) {
    sx_fibre_law_free(made);
    delete made;
  });
  sx_problem problem;
  const bool prepared = sx_fibre_law_prepare(law.get(), &table, &problem);
  sx_table_free(&table);
  if (!prepared) error->one(FLERR, "{}: {}", style, problem.text);
  return law;
}

// A type without a shape of its own, as under pair_style hybrid, fits any.
static bool fits(const sx_shape &own, const sx_shape &tabulated)
{
  const auto close = [&](double a, double b) { return fabs(a - b) <= 1e-6 * own.half[0]; };
  return own.kind == SX_NO_SHAPE ||
         (own.kind == tabulated.kind && close(own.half[0], tabulated.half[0]) &&
          close(own.half[1], tabulated.half[1]) && close(own.inner, tabulated.inner));
}

SectionMaterials::Law SectionMaterials::table_law(int first, int second, const Entry &entry)
{
  const sx_shape own[2] = {shape_of(first), shape_of(second)}, *shape = entry.table->shape;
  const bool swapped = !fits(own[0], shape[0]) || !fits(own[1], shape[1]);
  if (swapped && (!fits(own[0], shape[1]) || !fits(own[1], shape[0])))
    fail(fmt::format("{} is for{} and{}, but types {} and {} have{} and{}", entry.words,
                     describe(shape[0]), describe(shape[1]), first, second, describe(own[0]),
                     describe(own[1])));
  Built &slot = built[fmt::format("{}", static_cast<const void *>(entry.table.get()))];
  if (!slot.law) {
    sx_table table;
    sx_problem problem;
    if (!sx_table_unpack(&table, entry.table->image.data(), entry.table->image.size(), &problem))
      fail(problem.text);
    slot = {prepare(table), entry.table};
  }
  return {slot.law, swapped};
}

SectionMaterials::Law SectionMaterials::law(int first, int second, double cutoff, section_form form)
{
  const Entry entry = find(first, second);
  if (entry.table) return table_law(first, second, entry);
  const sx_powers powers = sx_coefficients_powers(&entry.coefficients);
  if (powers.count == 0) return {};

  sx_recipe recipe = {{}, sx_powers_potential(&powers), cutoff, form, &powers};
  for (int i = 0; i < 2; i++) {
    const int type = i ? second : first;
    sx_shape &shape = recipe.shape[i] = shape_of(type);
    if (shape.kind == SX_NO_SHAPE) shape = entry.shape;
    if (shape.density == 0) shape.density = entry.shape.density;
    if (entry.coefficients.kind == SX_HAMAKER) shape.density = 1;
    if (shape.kind == SX_NO_SHAPE || shape.density == 0)
      fail(fmt::format("types {0} {1} need the shape and density of type {2}. Give them in "
                       "pair_coeff {2} {2}",
                       first, second, type));
  }
  Built &slot =
      built[fmt::format("{}{},{} {} {}", describe(entry.coefficients), describe(recipe.shape[0]),
                        describe(recipe.shape[1]), cutoff, static_cast<int>(form))];
  if (!slot.law) {
    sx_table table;
    sx_problem problem;
    if (!sx_table_build(&table, &recipe, &problem))
      fail(fmt::format("types {} {}: {}", first, second, problem.text));
    slot.law = prepare(table);
  }
  return {slot.law, false};
}

void SectionMaterials::drop_unused_laws()
{
  for (auto slot = built.begin(); slot != built.end();)
    slot = slot->second.law.use_count() <= 1 ? built.erase(slot) : std::next(slot);
}

double SectionMaterials::memory_usage() const
{
  size_t bytes = 0;
  for (const auto &slot : built) {
    if (slot.second.law) bytes += slot.second.law->bytes;
    if (slot.second.source) bytes += slot.second.source->image.size();
  }
  return static_cast<double>(bytes);
}
