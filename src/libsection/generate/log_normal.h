/* Sizes that follow a log-normal distribution with a mean of 1 and a coefficient of variation. */
#ifndef SECTION_LOG_NORMAL_H
#define SECTION_LOG_NORMAL_H

#include <stdint.h>

double sx_log_normal_draw(uint64_t *rng, double cv);
/* `count` equally likely sizes in rising order: evenly spaced quantiles, stretched so that even a
 * few have just that mean and that coefficient of variation. It must be below sqrt(count - 1), or
 * they come as near as they can. */
void sx_log_normal_sizes(double cv, int count, double *sizes);

#endif
