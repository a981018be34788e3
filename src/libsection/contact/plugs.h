/* The energy of one fibre's plug with another's. See geometry/end_zone.h. */
#ifndef SECTION_PLUGS_H
#define SECTION_PLUGS_H

#include "tables/plug_law.h"

typedef struct {
  double face[3];   /* its centre */
  double inward[3]; /* a unit vector into the fibre */
  double length;    /* of the stretch behind the face; may be INFINITY */
} sx_plug;

typedef struct {
  double energy;
  double gap;       /* between the flat-ended surfaces; negative in overlap */
  sx_plug slope[2]; /* of the energy; `inward` may have any part along the fibre */
} sx_plug_contact;

/* plug[i] has the law's shape i. A ribbon's height lies along `axis`, made normal to `inward`.
 * Returns false, and leaves `contact` alone, if the plugs are out of range. With `exact_gap` the
 * gap is good to 1e-3 of itself. Without, it is good to a fraction of the core below 1.5 cores, and
 * a lower bound above. */
bool sx_plugs_meet(const sx_plug_law *law, const double axis[3], const sx_plug plug[2],
                   bool exact_gap, sx_plug_contact *contact);

#endif
