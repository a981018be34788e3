/* The scalar products of two pieces' headings and bends, and of the vector between their beads.
 * They are all that the screen and round sections need, and they serve either piece as the source.
 * The numbers are those of docs/kernel.md. */
#ifndef SECTION_PAIR_PRODUCTS_H
#define SECTION_PAIR_PRODUCTS_H

#include "contact/simd/batch.h"

enum { HEADING, BEND };

typedef struct {
  sx_real along[2];     /* its heading and its bend, times its bead's place from the other's */
  sx_real own[3];       /* the heading squared, heading times bend, and the bend squared */
  sx_real across[2][2]; /* its two times the other's two */
  sx_real length[2];    /* of its bonds */
} piece_products;

/* Or the derivatives by these. */
typedef struct {
  sx_real apart_squared;
  piece_products piece[2];
} pair_products;

typedef struct {
  sx_vector arm[2][2]; /* by piece: the heading and the bend (1) */
  sx_real per_bond[2][2];
  pair_products products;
} pair_shape;

SX_INLINE void find_pair_shape(pair_shape *shape, const batch *lanes)
{
  pair_products *products = &shape->products;
  products->apart_squared = sx_dot(lanes->apart, lanes->apart);
  SX_UNROLL for (int side = 0; side < 2; side++)
  {
    const bond_lanes *bonds = side ? &lanes->to : &lanes->from;
    const sx_centre_line line = sx_centre_line_of(lanes->apart, bonds->bond[0], bonds->bond[1]);
    const sx_real inverse = 1 / (bonds->length[0] * bonds->length[1]);
    sx_vector *arm = shape->arm[side];
    arm[HEADING] = line.heading;
    arm[BEND] = line.bend;
    SX_UNROLL for (int i = 0; i < 2; i++)
    {
      const sx_real along = sx_dot(lanes->apart, arm[i]);
      products->piece[side].along[i] = side ? -along : along;
      products->piece[side].length[i] = bonds->length[i];
      shape->per_bond[side][i] = inverse * bonds->length[1 - i];
    }
    SX_UNROLL for (int k = 0; k < 3; k++) products->piece[side].own[k] =
        sx_dot(arm[k / 2], arm[(k + 1) / 2]);
  }
  SX_UNROLL for (int n = 0; n < 4; n++) products->piece[0].across[n / 2][n % 2] =
      products->piece[1].across[n % 2][n / 2] = sx_dot(shape->arm[0][n / 2], shape->arm[1][n % 2]);
}

/* Of the angle between a piece's bonds. */
SX_INLINE sx_real bend_cosine(const pair_shape *shape, int side)
{
  const sx_real *own = shape->products.piece[side].own;
  return (own[0] - own[2]) * (shape->per_bond[side][0] * shape->per_bond[side][1]);
}

SX_INLINE void pull_bend_cosine(pair_products *by, const pair_shape *shape, int side,
                                sx_real cosine, sx_real by_cosine)
{
  const sx_real *per_bond = shape->per_bond[side],
                by_product = by_cosine * per_bond[0] * per_bond[1];
  by->piece[side].own[0] += by_product;
  by->piece[side].own[2] -= by_product;
  for (int i = 0; i < 2; i++) by->piece[side].length[i] -= by_cosine * cosine * per_bond[i];
}

/* Member by member: for a whole struct, compilers pick a slow string instruction. */
SX_INLINE void clear_products(pair_products *by)
{
  by->apart_squared = sx_all(0);
  SX_UNROLL for (int n = 0; n < 4; n++)
  {
    piece_products *piece = &by->piece[n / 2];
    piece->along[n % 2] = piece->length[n % 2] = piece->own[n % 2] = piece->own[2] = sx_all(0);
    piece->across[n % 2][0] = piece->across[n % 2][1] = sx_all(0);
  }
}

/* From the derivatives by the products to that by the first piece's bead. */
SX_INLINE sx_vector pull_apart(const pair_shape *shape, const batch *lanes, const pair_products *by)
{
  sx_vector sum = sx_scale(2 * by->apart_squared, lanes->apart);
  SX_UNROLL for (int i = 0; i < 2; i++) sum =
      sx_add_scaled(sx_add_scaled(sum, by->piece[0].along[i], shape->arm[0][i]),
                    -by->piece[1].along[i], shape->arm[1][i]);
  return sum;
}

/* From the derivatives by the products to those by both pieces, but for the second's bead. */
SX_INLINE void pull_pair_shape(const pair_shape *shape, const batch *lanes, const pair_products *by,
                               piece_slope slope[2])
{
  SX_UNROLL for (int side = 0; side < 2; side++)
  {
    const sx_vector *arm = shape->arm[side], *other = shape->arm[1 - side];
    sx_vector half[2]; /* of the derivatives by the heading and the bend */
    SX_UNROLL for (int i = 0; i < 2; i++)
    {
      const sx_real along = side ? -by->piece[side].along[i] : by->piece[side].along[i];
      sx_vector sum =
          sx_add_scaled(sx_scale(along, lanes->apart), by->piece[side].own[1], arm[1 - i]);
      SX_UNROLL for (int j = 0; j < 2; j++) sum = sx_add_scaled(
          sum, by->piece[side].across[i][j] + by->piece[1 - side].across[j][i], other[j]);
      half[i] = sx_add_scaled(sx_scale(sx_all(0.5), sum), by->piece[side].own[i + i], arm[i]);
    }
    const sx_vector *bond = side ? lanes->to.bond : lanes->from.bond;
    const sx_real *by_length = by->piece[side].length, *per_bond = shape->per_bond[side];
    slope[side].line.before =
        sx_add_scaled(sx_minus(half[HEADING], half[BEND]), by_length[0] * per_bond[0], bond[0]);
    slope[side].line.after =
        sx_add_scaled(sx_plus(half[HEADING], half[BEND]), by_length[1] * per_bond[1], bond[1]);
  }
  slope[0].line.bead = pull_apart(shape, lanes, by);
}

/* The source's middle p is measured from the middle of the target's chord. Or the derivatives. */
typedef struct {
  sx_real squared, own[2]; /* p times itself, and times the source's heading and bend */
  sx_real onto[2][3];      /* the source's position times the target's two, by powers of t */
} source_view;

SX_INLINE void view_source(source_view *view, const pair_products *products, int from)
{
  const piece_products *source = &products->piece[from], *target = &products->piece[1 - from];
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    view->own[i] = source->along[i] - source->across[i][BEND] / 2 + source->own[1 + i] / 4;
    view->onto[i][0] = source->across[BEND][i] / 4 - target->along[i] - target->own[1 + i] / 2;
    view->onto[i][1] = source->across[HEADING][i];
    view->onto[i][2] = source->across[BEND][i];
  }
  view->squared = products->apart_squared + (source->along[BEND] + view->own[BEND]) / 4 +
                  (target->along[BEND] - view->onto[BEND][0]) / 2;
}

SX_INLINE void pull_view(pair_products *by, source_view by_view, int from)
{
  piece_products *source = &by->piece[from], *target = &by->piece[1 - from];
  const sx_real by_squared = by_view.squared;
  by->apart_squared += by_squared;
  by_view.own[BEND] += by_squared / 4;
  by_view.onto[BEND][0] -= by_squared / 2;
  source->along[BEND] += by_squared / 4;
  target->along[BEND] += by_squared / 2;
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    source->along[i] += by_view.own[i];
    source->across[i][BEND] -= by_view.own[i] / 2;
    source->own[1 + i] += by_view.own[i] / 4;
    target->along[i] -= by_view.onto[i][0];
    target->own[1 + i] -= by_view.onto[i][0] / 2;
    source->across[HEADING][i] += by_view.onto[i][1];
    source->across[BEND][i] += by_view.onto[i][0] / 4 + by_view.onto[i][2];
  }
}

#endif
