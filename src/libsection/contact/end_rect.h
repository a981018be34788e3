/* The contact of a rectangular section with the end of a ribbon. */
#ifndef SECTION_END_RECT_H
#define SECTION_END_RECT_H

#include "contact/end.h"

static inline void end_rect(const kernel_call *call, const batch *runs, int longest)
{
  const sx_fibre_law *law = call->interaction->law;
  end_sum sum;
  start_ends(&sum, call, runs);
  for (int k = 0; k < longest; k++) {
    const sx_rect_frame frame =
        sx_rect_frame_of(section_position(&sum, runs, k), sum.bond, sum.least_speed_squared,
                         sx_vector_of(call->interaction->axis));
    sx_real gap[2], by_gap[2];
    for (int side = 0; side < 2; side++)
      gap[side] = sx_abs(frame.distance[side]) - law->touch[side];
    add_end(&sum, law, runs, k, gap, by_gap);
    add_across(&sum, runs, k, sx_rect_frame_slope(&frame, by_gap[0], by_gap[1]));
  }
  finish_ends(&sum, call, runs);
}

#endif
