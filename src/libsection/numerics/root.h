/* Brent's method, from GSL. */
#ifndef SECTION_ROOT_H
#define SECTION_ROOT_H

#include <gsl/gsl_math.h>

/* A root between two places, to rounding. If the values there are of one sign, it returns the
 * place of the smaller. */
double sx_find_root(gsl_function function, double low, double high);

#endif
