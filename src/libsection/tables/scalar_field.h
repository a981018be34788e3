/* An sx_field of doubles, which may pass into and out of a kernel's file. */
#ifndef SECTION_SCALAR_FIELD_H
#define SECTION_SCALAR_FIELD_H

typedef struct {
  double value, by_across[2], by_offset;
} sx_scalar_field;

/* first + factor * second */
static inline sx_scalar_field sx_scalar_sum(sx_scalar_field first, double factor,
                                            sx_scalar_field second)
{
  return (sx_scalar_field){first.value + factor * second.value,
                           {first.by_across[0] + factor * second.by_across[0],
                            first.by_across[1] + factor * second.by_across[1]},
                           first.by_offset + factor * second.by_offset};
}

static inline sx_scalar_field sx_scalar_product(sx_scalar_field first, sx_scalar_field second)
{
  return (sx_scalar_field){first.value * second.value,
                           {first.by_across[0] * second.value + first.value * second.by_across[0],
                            first.by_across[1] * second.value + first.value * second.by_across[1]},
                           first.by_offset * second.value + first.value * second.by_offset};
}

#endif
