/* An sx_field of doubles, which may pass into and out of a kernel's file. */
#ifndef SECTION_SCALAR_FIELD_H
#define SECTION_SCALAR_FIELD_H

typedef struct {
  double value, by_across[2], by_offset;
} sx_scalar_field;

#endif
