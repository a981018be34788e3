/* Pieces, one in each lane: loading them, and returning their gradient. */
#ifndef SECTION_PIECE_LANES_H
#define SECTION_PIECE_LANES_H

#include "contact/kernel.h"
#include "geometry/centre_line.h"

#include <stddef.h>

#define ROW(type, member) ((int)(offsetof(type, member) / sizeof(double)))

/* Single precision has too narrow a range for some units, so it counts in the law's own. */
typedef struct {
  const sx_interaction *interaction;
  const sx_pieces *pieces;
  sx_tally *tally;
  double per_length, energy_unit;
} kernel_call;

typedef struct {
  sx_vector bond[2]; /* before and after */
  sx_real length[2];
} bond_lanes;

SX_INLINE void load_bonds(bond_lanes *bonds, const double *const row[SX_LANES], double scale)
{
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    sx_real column[4];
    sx_load_scaled(row, i ? ROW(sx_piece, after) : ROW(sx_piece, before), scale, column);
    bonds->bond[i] = sx_xyz(column[0], column[1], column[2]);
    bonds->length[i] = column[3];
  }
}

SX_INLINE void add_gradient(const kernel_call *call, const int index[SX_LANES], sx_bead_slope slope,
                            const sx_real by_depth[2], sx_real energy)
{
  double *row[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) row[lane] =
      (double *)(call->tally->gradient + index[lane]);
  const sx_vector bead = slope.bead, a = slope.before, b = slope.after;
  const double force = call->energy_unit * call->per_length;
  sx_add_scaled_rows(row, ROW(sx_gradient, bead), force, call->energy_unit,
                     (sx_real[]){bead.x, bead.y, bead.z, energy});
  sx_add_scaled_rows(row, ROW(sx_gradient, before), force, force,
                     (sx_real[]){a.x, a.y, a.z, by_depth[0]});
  sx_add_scaled_rows(row, ROW(sx_gradient, after), force, force,
                     (sx_real[]){b.x, b.y, b.z, by_depth[1]});
}

/* A struct of sx_real is kept in memory lane by lane, in rows of four numbers. */
#define ROWS_OF(type) ((int)(sizeof(type) / (4 * sizeof(sx_real))))
typedef sx_real __attribute__((may_alias)) any_real;

SX_INLINE void store_lanes(sx_number *records, const void *lanes, int rows)
{
  sx_number *row[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) row[lane] = records + 4L * rows * lane;
  SX_UNROLL for (int n = 0; n < rows; n++)
  {
    const any_real *from = (const any_real *)lanes + 4L * n;
    sx_store_rows(row, 4 * n, (sx_real[]){from[0], from[1], from[2], from[3]});
  }
}

SX_INLINE void load_lanes(const sx_number *records, void *lanes, int rows)
{
  const sx_number *row[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) row[lane] = records + 4L * rows * lane;
  SX_UNROLL for (int n = 0; n < rows; n++)
  {
    sx_real column[4];
    sx_load_rows(row, 4 * n, column);
    SX_UNROLL for (int k = 0; k < 4; k++)((any_real *)lanes)[4 * n + k] = column[k];
  }
}

/* Under `material rest`, each piece scales the energy (21). */
SX_INLINE sx_real rest_factor(const kernel_call *call, const int index[SX_LANES],
                              const bond_lanes *bonds)
{
  if (!call->interaction->rest) return sx_all(1);
  sx_lanes rest;
  for (int lane = 0; lane < SX_LANES; lane++)
    rest.lane[lane] = (sx_number)(call->interaction->rest[index[lane]] * call->per_length);
  return rest.real / (bonds->length[0] + bonds->length[1]);
}

#endif
