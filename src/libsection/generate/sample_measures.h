/* The figures by which people describe a sample of fibres. */
#ifndef SECTION_SAMPLE_MEASURES_H
#define SECTION_SAMPLE_MEASURES_H

#include "geometry/strands.h"
#include "model/shape.h"

typedef struct {
  int fibres[SX_MOST_KINDS];
  double mean_length, length_cv;
  double volume;         /* inside the outlines */
  sx_vector orientation; /* the mean squares of the direction's components, by length */
  double steepest_to_x;  /* the largest angle of a bond to the x axis, in degrees */
  double most_curvature, rms_curvature;
  double most_bending; /* curvature times the sum of a fibre's radius and the largest */
} sx_sample_measures;

/* `shapes` go by the kind of fibre. */
sx_sample_measures sx_measure_sample(const sx_strands *set, const sx_shape *shapes, int kinds);

/* A bore counts as filled. */
static inline double sx_outline_area(const sx_shape *shape)
{
  return (shape->kind == SX_RECT ? 1 : M_PI / 4) * sx_width(shape) * sx_height(shape);
}

#endif
