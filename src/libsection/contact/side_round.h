/* The contact of a round section with the side of a round fibre. */
#ifndef SECTION_SIDE_ROUND_H
#define SECTION_SIDE_ROUND_H

#include "contact/side.h"
#include "tables/look_up_round.h"

static inline void side_round(const kernel_call *call, const batch *runs, int longest)
{
  const sx_fibre_law *law = call->interaction->law;
  side_sum sum;
  start_sides(&sum, call, runs);
  sx_real least_squared = sx_all(INFINITY);
  for (int start = 0; start < longest; start += GROUP) {
    const int size = longest - start < GROUP ? longest - start : GROUP;
    side_section section[GROUP];
    sx_round_frame frame[GROUP];
    round_cell cell[GROUP];
    round_entry entry[GROUP];
    for (int k = 0; k < size; k++)
      place_beside(&section[k], &sum, section_parameter(runs, start + k));
    for (int k = 0; k < size; k++) {
      frame[k] = sx_round_frame_of(from_foot(&section[k], &sum), tangent_at_foot(&section[k], &sum),
                                   sum.least_speed_squared);
      const sx_real squared = sx_dot(frame[k].lateral, frame[k].lateral);
      find_round_cell(law, squared, &cell[k]);
      least_squared = lower_if_shared(&section[k], squared, least_squared);
    }
    for (int k = 0; k < size; k++) look_up_round(law, &cell[k], &entry[k]);
    for (int k = 0; k < size; k++) {
      /* (10): the near side of a bent fibre is thinned more or less than its centre line. */
      const sx_real thinning = section[k].thinning, weight = section_weight(runs, start + k);
      const sx_real energy = entry[k].value[ENERGY] + (1 - thinning) * entry[k].value[MOMENT];
      const sx_real slope = entry[k].slope[ENERGY] + (1 - thinning) * entry[k].slope[MOMENT];
      add_side(&sum, &section[k], weight, energy, energy - thinning * entry[k].value[MOMENT],
               sx_round_frame_slope(&frame[k], side_factor(&section[k], &sum, weight) * slope));
    }
  }
  finish_sides(&sum, call, runs, sx_sqrt(least_squared) - law->touch[0]);
}

#endif
