#include "bead_input.h"

#include <string.h>

static bool take_boundary(options *given, char boundary[4], sx_problem *problem)
{
  const char *text = NULL;
  if (!options_text(given, "boundary", &text, problem)) return false;
  int count = 0;
  for (const char *at = text; at && *at; at++)
    if (!strchr(" ,", *at) && count++ < 3) boundary[count - 1] = *at;
  if (!text || (count == 3 && strspn(boundary, "pfsm") == 3)) return true;
  return sx_fail(problem, "--boundary takes three of the letters p, f, s and m, not '%s'", text);
}

static bool take_axis(options *given, sx_vector *axis, sx_problem *problem)
{
  int count;
  if (!options_numbers(given, "axis", 3, 3, axis->at, &count, problem)) return false;
  if (!isnormal(sx_dot(*axis, *axis)))
    return sx_fail(problem, "--axis needs a direction, such as 0,0,1");
  *axis = sx_unit(*axis);
  return true;
}

bool bead_input_options(options *given, bool two_shapes, bead_input *input, sx_problem *problem)
{
  *input = (bead_input){.path = strcmp(given->words[0], "-") == 0 ? "/dev/stdin" : given->words[0],
                        .bond_types = "*",
                        .axis = sx_xyz(0, 0, 1)};
  return take_axis(given, &input->axis, problem) &&
         options_text(given, "bondtypes", &input->bond_types, problem) &&
         (!two_shapes || options_text(given, "types2", &input->second_types, problem)) &&
         take_boundary(given, input->boundary, problem);
}

static bool take_types(const char *name, const char *text, int types, sx_type_ranges *ranges,
                       sx_problem *problem)
{
  if (sx_type_ranges_parse(ranges, text, types)) return true;
  return sx_fail(problem, "--%s takes types from 1 to %d in a list such as 1,3*4, not '%s'", name,
                 types, text);
}

bool bead_input_second_types(const bead_input *input, const sx_bead_file *file,
                             sx_type_ranges *types, sx_problem *problem)
{
  char upper_half[16];
  snprintf(upper_half, sizeof upper_half, "%d*", file->atom_types / 2 + 1);
  return take_types("types2", input->second_types ? input->second_types : upper_half,
                    file->atom_types, types, problem);
}

bool bead_input_chain(const bead_input *input, sx_bead_file *file, sx_chain_rules *rules,
                      sx_strands *set, sx_chain_findings *findings, sx_problem *problem)
{
  rules->boundary = *input->boundary ? input->boundary : *file->boundary ? file->boundary : NULL;
  if (file->bonds.count == 0)
    return sx_fail(problem, "%s has no bonds, so it has no fibres", rules->name);
  return take_types("bondtypes", input->bond_types, file->bond_types, &rules->bond_types,
                    problem) &&
         sx_chain_beads(file, rules, set, findings, problem);
}

void warn_of_creases(int fibres)
{
  if (fibres)
    fprintf(stderr, "# warning: %d fibre(s) bend tighter than they are thick, so sections cross\n",
            fibres);
}
