/* Two intervals on one axis, and the Gaussian exp(-(rate x)^2) of the distance x between their
 * points, integrated over both. */
#ifndef SECTION_LAW_AXIS_H
#define SECTION_LAW_AXIS_H

typedef struct {
  double gap, centres; /* between the facing ends, and between the centres (not negative) */
  double narrow, wide; /* the two lengths: both infinite for two half-lines */
} sx_interval_pair;

double sx_axis_value(const sx_interval_pair *pair, double rate);
/* Its derivative by the gap. */
double sx_axis_slope(const sx_interval_pair *pair, double rate);

#endif
