#include "section_messages.h"

#include "comm.h"
#include "error.h"

using namespace LAMMPS_NS;

void SectionMessages::fail(const std::string &text) const
{
  error->all(FLERR, command + ": " + text);
}

void SectionMessages::fail_here(const std::string &text) const
{
  error->one(FLERR, command + ": " + text);
}

void SectionMessages::warn(const std::string &text) const
{
  error->warning(FLERR, "{}: {}", command, text);
}

bool SectionMessages::is_due(const char *topic, const sx_encounter &mine, sx_encounter &lowest)
{
  if (warned.count(topic)) return false;
  const auto least = [this](bool counts, int64_t id) {
    tagint value = counts ? static_cast<tagint>(id) : MAXTAGINT;
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_LMP_TAGINT, MPI_MIN, world);
    return value;
  };
  lowest.id[0] = least(mine.id[0] != 0, mine.id[0]);
  if (lowest.id[0] == MAXTAGINT) return false;
  lowest.id[1] = least(mine.id[0] == lowest.id[0], mine.id[1]);
  warned.insert(topic);
  return comm->me == 0;
}

void SectionMessages::warn_of_doubt(sx_problem &doubt)
{
  if (doubt.text[0] && warned.insert(doubt.text).second && comm->me == 0) warn(doubt.text);
  doubt.text[0] = '\0';
}

int SectionMessages::count_values(const std::string &known, int count, char **words) const
{
  const std::string keyword = words[0];
  if ((" " + known + " ").find(" " + keyword + " ") == std::string::npos)
    fail(fmt::format("unknown keyword '{}'; the keywords are: {}", keyword, known));
  const int values = keyword == "axis" ? 3 : 1;
  if (count <= values) fail(fmt::format("{} needs {}", keyword, values > 1 ? "X Y Z" : "a value"));
  return values;
}

double SectionMessages::read_number(const std::string &name, const char *word, bool positive) const
{
  double value;
  if (!sx_word_to_double(word, &value) || (positive && value <= 0))
    fail(fmt::format("{} must be a {} number, not '{}'", name, positive ? "positive" : "finite",
                     word));
  return value;
}

void SectionMessages::read_axis(char **words, double axis[3]) const
{
  for (int k = 0; k < 3; k++) axis[k] = read_number("each part of axis", words[k], false);
  const double length = std::hypot(axis[0], axis[1], axis[2]);
  if (length == 0) fail("axis must not be 0 0 0");
  for (int k = 0; k < 3; k++) axis[k] /= length;
}

bool SectionMessages::read_material(const std::string &word) const
{
  if (word != "current" && word != "rest")
    fail(fmt::format("material must be current or rest, not '{}'", word));
  return word == "rest";
}
