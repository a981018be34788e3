#include "io/dump_atoms.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

/* The IDs of computes may differ in case alone, so the very spelling comes first. */
static int column_named(char *const *names, int count, const char *name)
{
  int alike = -1;
  for (int n = count - 1; n >= 0; n--)
    if (strcasecmp(names[n], name) == 0) alike = n;
  for (int n = 0; n < count; n++)
    if (strcmp(names[n], name) == 0) return n;
  return alike;
}

/* Whether all three are there, with x, y and z between `before` and `after`. */
static bool find_three(char *const *names, int count, const char *before, const char *after,
                       int found[3])
{
  bool all = true;
  for (int k = 0; k < 3; k++) {
    char name[8];
    snprintf(name, sizeof name, "%s%c%s", before, 'x' + k, after);
    found[k] = column_named(names, count, name);
    all &= found[k] >= 0;
  }
  return all;
}

static bool lacks(const sx_lines *lines, const char *what, char *const *names, int count,
                  sx_problem *problem)
{
  char known[160] = "";
  for (int n = 0; n < count; n++)
    snprintf(known + strlen(known), sizeof known - strlen(known), " %s", names[n]);
  return sx_lines_fail(lines, problem, "the dump has no column %.60s, only:%s", what, known);
}

bool sx_dump_columns_find(sx_dump_columns *columns, const sx_lines *lines, char *const *names,
                          int count, const char *value, sx_problem *problem)
{
  static const struct {
    const char *ending;
    bool unwrapped, scaled;
  } forms[] = {{"u", true, false}, {"", false, false}, {"su", true, true}, {"s", false, true}};
  *columns = (sx_dump_columns){.count = count,
                               .id = column_named(names, count, "id"),
                               .type = column_named(names, count, "type"),
                               .molecule = column_named(names, count, "mol"),
                               .value = value ? column_named(names, count, value) : -1};
  if (columns->id < 0) return lacks(lines, "id", names, count, problem);
  if (value && columns->value < 0) return lacks(lines, value, names, count, problem);
  for (size_t n = 0; n < sizeof forms / sizeof *forms; n++) {
    if (!find_three(names, count, "", forms[n].ending, columns->position)) continue;
    columns->scaled = forms[n].scaled;
    find_three(names, forms[n].unwrapped ? 0 : count, "i", "", columns->image);
    return true;
  }
  return lacks(lines, "for each of x, y and z", names, count, problem);
}

bool sx_dump_add_atom(sx_bead_file *frame, const sx_dump_columns *columns, const sx_lines *lines,
                      char *const *words, int count, sx_problem *problem)
{
  if (count != columns->count)
    return sx_lines_fail(lines, problem, "%d columns where the header names %d", count,
                         columns->count);
  sx_read_atom atom = {.line = sx_lines_number(lines)};
  long long type = 0;
  if (!sx_read_whole(lines, words[columns->id], "the atom ID", 1, LLONG_MAX, &atom.id, problem) ||
      (columns->type >= 0 &&
       !sx_read_whole(lines, words[columns->type], "the atom type", 1, INT_MAX, &type, problem)) ||
      (columns->molecule >= 0 && !sx_read_whole(lines, words[columns->molecule], "the molecule ID",
                                                LLONG_MIN, LLONG_MAX, &atom.molecule, problem)) ||
      (columns->value >= 0 && !sx_read_number(lines, words[columns->value], &atom.value, problem)))
    return false;
  for (int k = 0; k < 3; k++)
    if (!sx_read_number(lines, words[columns->position[k]], &atom.position.at[k], problem) ||
        (columns->image[k] >= 0 &&
         !sx_read_image(lines, words[columns->image[k]], &atom.image.at[k], problem)))
      return false;
  if (columns->scaled)
    atom.position = sx_plus(frame->box.origin, sx_box_step(&frame->box, atom.position));
  atom.type = (int)type;
  if (atom.type > frame->atom_types) frame->atom_types = atom.type;
  return sx_array_append(&frame->atoms, &atom, 1, sizeof atom, problem);
}
