/* What a section counts for on its own fibre, near a face. */
#ifndef SECTION_OWN_WEIGHT_H
#define SECTION_OWN_WEIGHT_H

#include "contact/kernel.h"

typedef struct {
  double value, by_depth[2];
} sx_section_weight;

/* At the place t of a block's piece, in the block's sum. */
sx_section_weight sx_own_weight(const sx_interaction *interaction, const sx_pieces *pieces, sx_block block,
                        double t);

#endif
