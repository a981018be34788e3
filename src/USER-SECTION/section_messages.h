// What one of the user's commands says: errors, warnings, and complaints about its own words.
#ifndef LMP_SECTION_MESSAGES_H
#define LMP_SECTION_MESSAGES_H

#include "pointers.h"
#include "section_library.h"

#include <set>
#include <string>

namespace LAMMPS_NS
{

class SectionMessages : protected Pointers
{
 public:
  // Every message starts with `command`, such as "Fix wall/section".
  SectionMessages(LAMMPS *lmp, std::string command) : Pointers(lmp), command(std::move(command)) {}

  const std::string command;

  [[noreturn]] void fail(const std::string &text) const;      // on all ranks
  [[noreturn]] void fail_here(const std::string &text) const; // on this one

  // Warns once of each topic, if any rank has met it. `text` gets the encounter with the lowest
  // IDs. Collective until it has been given.
  template <class Text> void warn_once(const char *topic, const sx_encounter &mine, Text text)
  {
    sx_encounter lowest;
    if (is_due(topic, mine, lowest)) warn(text(lowest.id[0], lowest.id[1]));
  }

  bool has_warned(const char *topic) const { return warned.count(topic); }
  // Of what the library has found doubtful, on all ranks; then it clears that.
  void warn_of_doubt(sx_problem &doubt);

  // Checks that words[0] is among the `known` keywords and has its values, and counts those.
  int count_values(const std::string &known, int count, char **words) const;
  double read_number(const std::string &name, const char *word, bool positive) const;
  void read_axis(char **words, double axis[3]) const;
  bool read_material(const std::string &word) const; // whether it is `rest`

 private:
  std::set<std::string, std::less<>> warned;

  bool is_due(const char *topic, const sx_encounter &mine, sx_encounter &lowest);
  void warn(const std::string &text) const;
};

} // namespace LAMMPS_NS

#endif
