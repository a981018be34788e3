/* Where a section lies across a fibre's tangent, and the gradient of that. */
#ifndef SECTION_FRAMES_H
#define SECTION_FRAMES_H

typedef struct {
  vector lateral;
  lanes along;            /* the rest of the separation, in tangents */
  lanes distance_squared; /* round sections only */
  /* Rectangles only: the directions of width and height, the signed distances along them, and
   * how fast a change of the tangent along the width turns them. */
  vector direction[2];
  lanes distance[2], twist;
} frame;

INLINE void find_frame(frame *seen, vector separation, vector tangent, lanes least_squared,
                       bool rect, const double axis[3])
{
  const lanes per_tangent_squared = 1 / (dot(tangent, tangent) + least_squared);
  seen->along = dot(separation, tangent) * per_tangent_squared;
  seen->lateral = moved(separation, -seen->along, tangent);
  if (!rect) {
    seen->distance_squared = dot(seen->lateral, seen->lateral);
    return;
  }
  const vector up = {all(axis[0]), all(axis[1]), all(axis[2])};
  const vector normal = cross(up, tangent);
  const lanes per_normal = 1 / root(dot(normal, normal) + least_squared);
  const lanes per_tangent = root(per_tangent_squared);
  seen->direction[0] = scaled(per_normal, normal);
  seen->direction[1] = scaled(per_tangent, cross(tangent, seen->direction[0]));
  for (int side = 0; side < 2; side++)
    seen->distance[side] = dot(seen->lateral, seen->direction[side]);
  seen->twist = dot(up, tangent) * per_tangent * per_normal;
}

/* From slopes as in side_energy to the gradient by the separation and by the tangent. */
INLINE void frame_gradient(const frame *seen, bool rect, lanes first_slope, lanes second_slope,
                           vector *by_separation, vector *by_tangent)
{
  if (!rect) {
    *by_separation = scaled(2 * first_slope, seen->lateral);
    *by_tangent = scaled(-seen->along, *by_separation);
    return;
  }
  const lanes across = times_sign(first_slope, seen->distance[0]);
  const lanes along_axis = times_sign(second_slope, seen->distance[1]);
  const lanes torque = across * seen->distance[1] - along_axis * seen->distance[0];
  *by_separation = moved(scaled(across, seen->direction[0]), along_axis, seen->direction[1]);
  *by_tangent =
      moved(scaled(-seen->along, *by_separation), torque * seen->twist, seen->direction[0]);
}

/* A quantity that grows with the gap and is cheaper than it, and the way back. */
INLINE lanes closeness(const frame *seen, bool rect, const sx_fibre_law *law)
{
  if (!rect) return seen->distance_squared;
  const lanes first = magnitude(seen->distance[0]) - law->touch[0];
  const lanes second = magnitude(seen->distance[1]) - law->touch[1];
  const lanes wider = larger(first, second), narrower = larger(smaller(first, second), all(0));
  return wider * magnitude(wider) + narrower * narrower;
}

INLINE lanes gap_from_closeness(lanes value, bool rect, const sx_fibre_law *law)
{
  return rect ? times_sign(root(magnitude(value)), value) : root(value) - law->touch[0];
}

#endif
