/* The point-pair potential averaged over a ring, for any integer exponent. */
#ifndef SECTION_LAW_RING_H
#define SECTION_LAW_RING_H

/* Means over the ring of r^-m and of cos(angle) r^-m, with the angle taken from its nearest
 * point, and the same for m + 2. */
typedef struct {
  double mean, cosine, next_mean, next_cosine;
} sx_ring_means;

/* The point lies `distance` from the axis and `offset` from the plane. `gap` is distance - radius,
 * which the caller knows better than that difference. */
sx_ring_means sx_ring(int m, double radius, double distance, double gap, double offset);

#endif
