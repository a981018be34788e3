/* What the look-ups of a side law share. A cell's number comes from the exponent and the leading
 * mantissa bits of a distance, which grades the cells like a logarithm. */
#ifndef SECTION_LOOK_UP_H
#define SECTION_LOOK_UP_H

#include "numerics/lanes.h"

enum { MANTISSA_BITS = 52 };

/* Where each lane's entry starts in a table. It goes through memory, which leaves the one shuffle
 * port to the transposition. */
typedef volatile union {
  sx_bits together;
  sx_word each[SX_LANES];
} row_starts;

SX_INLINE void find_rows(const sx_number *table, const row_starts *start,
                         const sx_number *row[SX_LANES])
{
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) row[lane] = table + start->each[lane];
}

#endif
