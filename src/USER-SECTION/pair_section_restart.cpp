// Restart and data files.
//
// Version 2 of the restart format holds the style's commands as words, and replays them:
//   settings       version, mixing rule, number of words, the words of pair_style
//   coefficients   per pair of types I <= J: scale, the words of pair_coeff (none if mixed), apart
//                  from them those of friction, and for a table its image (none if it is the same
//                  as the last one)
// Version 1 lacks the words of friction. Words and images are an int with their size, then their
// bytes. Every later version must read these, and so must keep those words and their defaults;
// tests/fixtures holds files that check it. fix_section_history.cpp stores the contacts.
#include "pair_section_parts.h"

#include "atom.h"
#include "comm.h"
#include "error.h"

#include <string_view>

using namespace LAMMPS_NS;

static constexpr int RESTART_VERSION = 2, MOST_WORDS = 10000, MOST_BYTES = 1 << 28;

namespace
{

template <class Value> void put(FILE *file, Value value)
{
  fwrite(&value, sizeof value, 1, file);
}

void put_bytes(FILE *file, std::string_view bytes)
{
  put(file, static_cast<int>(bytes.size()));
  if (!bytes.empty()) fwrite(bytes.data(), 1, bytes.size(), file);
}

// Reads on rank 0, for all.
class Reader : protected Pointers
{
 public:
  Reader(LAMMPS *lmp, FILE *file) : Pointers(lmp), file(file) {}

  template <class Value> Value get()
  {
    Value value{};
    read(&value, sizeof value);
    return value;
  }

  int get_count(int most)
  {
    const int count = get<int>();
    expect(count >= 0 && count <= most);
    return count;
  }

  void expect(bool sound) const
  {
    if (!sound)
      error->all(FLERR, "The restart file is damaged in the data of its section pair style");
  }

  std::string get_bytes()
  {
    std::string bytes(get_count(MOST_BYTES), '\0');
    if (!bytes.empty()) read(bytes.data(), static_cast<int>(bytes.size()));
    return bytes;
  }

 private:
  FILE *file;

  void read(void *data, int size)
  {
    if (comm->me == 0) utils::sfread(FLERR, data, 1, size, file, nullptr, error);
    MPI_Bcast(data, size, MPI_CHAR, 0, world);
  }
};

std::vector<char *> pointers_to(std::vector<std::string> &words)
{
  std::vector<char *> pointers;
  pointers.reserve(words.size());
  for (auto &word : words) pointers.push_back(word.data());
  return pointers;
}

} // namespace

void PairSection::write_restart_settings(FILE *file)
{
  put(file, RESTART_VERSION);
  put(file, mix_flag);
  put(file, static_cast<int>(settings_words.size()));
  for (const auto &word : settings_words) put_bytes(file, word);
}

void PairSection::read_restart_settings(FILE *file)
{
  Reader reader(lmp, file);
  const int version = restart_version = reader.get<int>();
  reader.expect(version >= 1);
  if (version > RESTART_VERSION)
    engine->messages.fail(
        fmt::format("the restart file has format version {}, but this USER-SECTION "
                    "reads up to {}. Use a newer one",
                    version, RESTART_VERSION));
  mix_flag = reader.get_count(SIXTHPOWER);
  std::vector<std::string> words(reader.get_count(MOST_WORDS));
  for (auto &word : words) word = reader.get_bytes();
  settings(static_cast<int>(words.size()), pointers_to(words).data());
}

void PairSection::write_restart(FILE *file)
{
  write_restart_settings(file);
  if (!allocated) allocate();
  const sx_cached *last_table = nullptr;
  for (int first = 1; first <= atom->ntypes; first++)
    for (int second = first; second <= atom->ntypes; second++) {
      const sx_entry entry = setflag[first][second] ? find_entry(first, second) : sx_entry{};
      put(file, scale[first][second]);
      const std::string_view words = entry.words ? entry.words->key : "";
      const std::string friction = sx_friction_format(&entry.friction).text;
      put_bytes(file, words.substr(0, words.size() - friction.size()));
      put_bytes(file, friction);
      if (!entry.table) continue;
      put_bytes(file, {entry.table->key, entry.table == last_table ? 0 : entry.table->size});
      last_table = entry.table;
    }
}

void PairSection::read_restart(FILE *file)
{
  read_restart_settings(file);
  allocate();
  Reader reader(lmp, file);
  std::string last_image;
  for (int first = 1; first <= atom->ntypes; first++)
    for (int second = first; second <= atom->ntypes; second++) {
      const auto factor = reader.get<double>();
      reader.expect(std::isfinite(factor));
      sx_entry entry;
      const std::string line = reader.get_bytes();
      const std::string rest = restart_version > 1 ? reader.get_bytes() : "";
      if (line.rfind("table ", 0) == 0) {
        auto words = utils::split_words(rest);
        sx_friction friction = {};
        sx_problem problem;
        reader.expect(sx_friction_parse(&friction, static_cast<int>(words.size()),
                                        pointers_to(words).data(), &problem));
        if (std::string image = reader.get_bytes(); !image.empty()) last_image = std::move(image);
        engine->apply(sx_entry_from_table, &entry, line.c_str(), friction, last_image.data(),
                      last_image.size());
      } else if (!line.empty()) {
        auto words = utils::split_words(line + rest);
        engine->apply(sx_entry_parse, &entry, static_cast<int>(words.size()),
                      pointers_to(words).data());
      }
      if (!line.empty()) set_entry(first, second, entry);
      scale[first][second] = factor;
    }
}

void PairSection::write_data(FILE *file)
{
  for (int type = 1; type <= atom->ntypes; type++)
    fprintf(file, "%d %s\n", type, find_entry(type, type).words->key);
}

void PairSection::write_data_all(FILE *file)
{
  for (int first = 1; first <= atom->ntypes; first++)
    for (int second = first; second <= atom->ntypes; second++)
      fprintf(file, "%d %d %s\n", first, second, find_entry(first, second).words->key);
}
