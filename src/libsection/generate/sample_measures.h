/* The figures by which people describe a sample of fibres. */
#ifndef SECTION_SAMPLE_MEASURES_H
#define SECTION_SAMPLE_MEASURES_H

#include "geometry/strands.h"

typedef struct {
  double mean_length, length_cv;
  double steepest_to_x; /* the largest angle of a bond to the x axis, in degrees */
} sx_sample_measures;

sx_sample_measures sx_measure_sample(const sx_strands *set);

#endif
