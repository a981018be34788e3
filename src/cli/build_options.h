/* Options that `section build` and `section atomize` share. */
#ifndef SECTION_CLI_BUILD_OPTIONS_H
#define SECTION_CLI_BUILD_OPTIONS_H

#include "io/data_box.h"
#include "model/shape.h"
#include "options.h"

/* As the getters of options.h, an absent option leaves the value as it is. Amounts are positive
 * and distances may be zero; both keep to a range in which their products stay finite. */
bool option_amount(options *given, const char *name, double *value, sx_problem *problem);
bool option_amounts(options *given, const char *name, int least, int most, double *values,
                    int *count, sx_problem *problem);
/* Three amounts, or one that stands for all three. */
bool option_triple(options *given, const char *name, sx_vector *triple, sx_problem *problem);
bool option_distance(options *given, const char *name, double *value, sx_problem *problem);
/* One of the words in `choices`, which reads "a|b|c", as its index. */
bool option_choice(options *given, const char *name, const char *choices, int *index,
                   sx_problem *problem);
bool options_apart(const options *given, const char *one, const char *other, sx_problem *problem);

/* --radius and --inner, --shell or --size, each with `suffix` after its name. */
bool option_shape(options *given, const char *suffix, sx_shape *shape, bool *found,
                  sx_problem *problem);
/* Also --point, --sphere and --sphere-shell. */
bool option_shape_or_particle(options *given, const char *suffix, sx_shape *shape,
                              sx_problem *problem);
bool option_atom_style(options *given, const sx_atom_style **style, sx_problem *problem);

/* Refuses to write one file over another that the command also uses. Either may be NULL. */
bool distinct_files(const char *one, const char *other, sx_problem *problem);

#endif
