/* The contact of a round section with the end of a round fibre. */
#ifndef SECTION_END_ROUND_H
#define SECTION_END_ROUND_H

#include "contact/end.h"

static inline void end_round(const kernel_call *call, const batch *runs, int longest)
{
  const sx_fibre_law *law = call->interaction->law;
  end_sum sum;
  start_ends(&sum, call, runs);
  for (int k = 0; k < longest; k++) {
    const sx_round_frame frame =
        sx_round_frame_of(section_position(&sum, runs, k), sum.bond, sum.least_speed_squared);
    const sx_real distance = sx_norm(frame.lateral);
    sx_real by_gap[2];
    add_end(&sum, law, runs, k, (sx_real[]){distance - law->touch[0], sx_all(-law->touch[0])},
            by_gap);
    const sx_real by_squared = 0.5 * by_gap[0] / sx_max(distance, sx_all(1e-10 * law->touch[0]));
    add_across(&sum, runs, k, sx_round_frame_slope(&frame, by_squared));
  }
  finish_ends(&sum, call, runs);
}

#endif
