/* The kernel on two lanes, in the compiler's generic vectors. */
#include "contact/ends.h"
#include "contact/kernel.h"

enum { LANES = 2 };
#include "contact/simd/lanes.h"

typedef lane_bits mask;

INLINE mask less(lanes a, lanes b)
{
  return (mask)(a < b);
}

INLINE unsigned set_lanes(mask chosen)
{
  return (chosen[0] & 1) | (chosen[1] & 2);
}

INLINE lanes pick(mask chosen, lanes yes, lanes no)
{
  return (lanes)(((mask)yes & chosen) | ((mask)no & ~chosen));
}

INLINE lanes smaller(lanes a, lanes b)
{
  return pick(less(a, b), a, b);
}

INLINE lanes larger(lanes a, lanes b)
{
  return pick(less(b, a), a, b);
}

INLINE lanes root(lanes a)
{
  return (lanes){sqrt(a[0]), sqrt(a[1])};
}

INLINE void load_rows(const double *const row[LANES], int start, lanes column[4])
{
  for (int i = 0; i < 4; i++) column[i] = (lanes){row[0][start + i], row[1][start + i]};
}

INLINE void add_rows(double *const row[LANES], int start, const lanes column[4])
{
  for (int lane = 0; lane < LANES; lane++)
    for (int i = 0; i < 4; i++) row[lane][start + i] += column[i][lane];
}

#define KERNEL_NAME sx_kernel_portable
#include "contact/simd/schedule.h"

/* Here, so that they go through the very code that the kernel runs. */
sx_spline_point sx_fibre_law_parallel(const sx_fibre_law *law, const double gap[2])
{
  const double distance = law->touch[0] + gap[0];
  side_energy side;
  if (law->rect) {
    look_up_rect(law, all(distance), all(law->touch[1] + gap[1]), &side);
    return (sx_spline_point){side.energy[0], {side.slope[0][0], side.slope[1][0], 0}};
  }
  round_cell cell;
  find_round_cell(law, all(distance * distance), &cell);
  look_up_round(law, &cell, &side);
  return (sx_spline_point){side.energy[0], {2 * distance * side.slope[0][0], 0, 0}};
}

sx_end_energy sx_end_evaluate(const sx_fibre_law *law, const sx_end_place *place, double blend,
                              bool own)
{
  const end_place where = {{all(place->gap[0]), all(place->gap[1])},
                           all(place->depth),
                           all(place->spread),
                           all(place->bond)};
  end_energy found;
  look_up_end(&found, law, &where, all(blend), all(own));
  const end_place *slope = &found.slope;
  return (sx_end_energy){
      found.energy[0],
      found.gap[0],
      {{slope->gap[0][0], slope->gap[1][0]}, slope->depth[0], slope->spread[0], slope->bond[0]}};
}
