/* How `section atomize` and `section render` are told of a file of beads, and find its fibres. */
#ifndef SECTION_CLI_BEAD_INPUT_H
#define SECTION_CLI_BEAD_INPUT_H

#include "io/bead_chains.h"
#include "options.h"

typedef struct {
  const char *path, *bond_types, *second_types;
  char boundary[4];
  sx_vector axis; /* a unit vector */
} bead_input;

/* The file, which is the first word, --bondtypes, --boundary and --axis, and --types2 if there is a
 * second shape. */
bool bead_input_options(options *given, bool two_shapes, bead_input *input, sx_problem *problem);
/* The atom types of the second shape. */
bool bead_input_second_types(const bead_input *input, const sx_bead_file *file,
                             sx_type_ranges *types, sx_problem *problem);
/* Completes `rules` from the options, and follows the fibres by them. */
bool bead_input_chain(const bead_input *input, sx_bead_file *file, sx_chain_rules *rules,
                      sx_strands *set, sx_chain_findings *findings, sx_problem *problem);

void warn_of_creases(int fibres);

#endif
