/* The options of `section atomize` that say which atoms to make. */
#ifndef SECTION_CLI_ATOMIZE_OPTIONS_H
#define SECTION_CLI_ATOMIZE_OPTIONS_H

#include "generate/twin.h"
#include "options.h"

/* `fineness` is how many atoms stand for one of the material. */
bool atomize_options(options *given, sx_twin *twin, double *fineness, sx_problem *problem);

#endif
