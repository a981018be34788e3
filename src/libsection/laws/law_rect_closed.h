/* The paper's closed forms for rectangles at m = 6, for use where they keep their digits. */
#ifndef SECTION_LAW_RECT_CLOSED_H
#define SECTION_LAW_RECT_CLOSED_H

#include "laws/law_axis.h"
#include "section.h"

#include <stdbool.h>

typedef struct {
  sx_interval_pair along, across; /* in the sections' planes: along the gap, and across it */
  double offset;                  /* between those planes */
  double length;                  /* of a prism in place of the second section; otherwise 0 */
  bool needs_slope;               /* whether d_gap is wanted */
} sx_box_pair;

/* Returns false if no closed form applies, or if it would cancel by more than two digits. */
bool sx_boxes_closed(const sx_box_pair *boxes, section_result *law);

#endif
