/* Even contacts on four lanes. They wait on memory more than on arithmetic, so AVX-512 uses it too.
 */

#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

#define SX_LANES 4
#include "numerics/lanes.h"

typedef sx_real sx_mask;
#define sx_less(a, b) _mm256_cmp_pd(a, b, _CMP_LT_OQ)
#define sx_set_lanes(chosen) (unsigned)_mm256_movemask_pd(chosen)
#define sx_pick(chosen, yes, no) _mm256_blendv_pd(no, yes, chosen)
#define sx_min _mm256_min_pd
#define sx_max _mm256_max_pd
#define sx_sqrt _mm256_sqrt_pd

#include "contact/friction_even.h"

SX_INLINE void transpose(const sx_real from[4], sx_real to[4])
{
  const sx_real even[2] = {_mm256_unpacklo_pd(from[0], from[1]),
                           _mm256_unpacklo_pd(from[2], from[3])};
  const sx_real odd[2] = {_mm256_unpackhi_pd(from[0], from[1]),
                          _mm256_unpackhi_pd(from[2], from[3])};
  to[0] = _mm256_permute2f128_pd(even[0], even[1], 0x20);
  to[1] = _mm256_permute2f128_pd(odd[0], odd[1], 0x20);
  to[2] = _mm256_permute2f128_pd(even[0], even[1], 0x31);
  to[3] = _mm256_permute2f128_pd(odd[0], odd[1], 0x31);
}

/* From each lane's `count` doubles to as many vectors. */
SX_INLINE void load(const double *const row[4], int count, sx_real *column)
{
  SX_UNROLL for (int at = 0; at < count; at += 4)
      transpose((sx_real[]){_mm256_loadu_pd(row[0] + at), _mm256_loadu_pd(row[1] + at),
                            _mm256_loadu_pd(row[2] + at), _mm256_loadu_pd(row[3] + at)},
                column + at);
}

#define ROWS(member)                                                                               \
  (const double *const[])                                                                          \
  {                                                                                                \
    contact[0].member, contact[1].member, contact[2].member, contact[3].member                     \
  }

enum { STATE_WIDTH = sizeof(sx_friction_state) / sizeof(sx_real) };
enum { LAW_WIDTH = sizeof(sx_even_law) / sizeof(sx_real) };

typedef struct {
  union {
    sx_friction_state state;
    sx_real state_column[STATE_WIDTH];
  };
  sx_pose pose;
  sx_real length; /* of the source's piece */
  unsigned left;
} lanes;

SX_INLINE void place(lanes *four, const sx_piece *pieces, const sx_even_contact contact[4])
{
  load(ROWS(state), STATE_WIDTH, four->state_column);
  sx_centre_line line[2];
  SX_UNROLL for (int side = 0; side < 2; side++)
  {
    const double *row[4];
    SX_UNROLL for (int n = 0; n < 4; n++) row[n] = (const double *)&pieces[contact[n].piece[side]];
    sx_real at[12];
    load(row, 12, at);
    line[side] = sx_centre_line_of(sx_xyz(at[0], at[1], at[2]), sx_xyz(at[4], at[5], at[6]),
                                   sx_xyz(at[8], at[9], at[10]));
    if (side == 0) four->length = (at[7] + at[11]) / 2;
  }
  sx_find_pose(&four->pose, line, four->state.t, four->length);
}

SX_INLINE void stretch(lanes *four, const sx_even_call *call, const sx_even_contact contact[4],
                       sx_real sums[2])
{
  union {
    sx_even_law law;
    sx_real column[LAW_WIDTH];
  } with;
  sx_real push[4], touching;
  load(ROWS(law), LAW_WIDTH, with.column);
  load(ROWS(push), 4, push);
  const sx_pose *pose = &four->pose;
  sx_friction_state *state = &four->state;
  const sx_real zero = sx_all(0), centre = -pose->t[0] * four->length;
  const sx_real load = sx_dot(sx_xyz(push[0], push[1], push[2]), pose->frame[SX_ACROSS]);
  const sx_real limit = sx_even_limit(pose, &with.law, centre, four->length, load, &touching);
  const sx_real drift = sx_max(sx_abs(centre), sx_abs(pose->along + centre * pose->tangent.x));
  const sx_real worst = sx_max(sx_max(drift - sx_allowed_drift(pose, with.law.touch), -touching),
                               sx_unevenness(pose, four->length, with.law.scale));
  const sx_mask taken = sx_less(worst, zero);
  four->left = 15 & ~sx_set_lanes(taken);

  sx_vector slip = sx_slip_from(pose, sx_xyz(state->along, state->across, zero));
  slip.y = state->spring.force.y = zero;
  const sx_real mass = {contact[0].mass, contact[1].mass, contact[2].mass, contact[3].mass};
  const sx_grip grip = {limit, with.law.gamma * touching, with.law.scale,
                        sx_stable_stiffness(mass, sx_lever(pose), call->throw_per_acceleration)};
  sums[0] += sx_pick(taken, sx_stretch_spring(&state->spring, slip, &grip, call->per_time), zero);
  sums[1] += sx_pick(taken, sx_stored_energy(&state->spring), zero);
  sx_remember_pose(state, pose);
}

SX_INLINE void record(const lanes *four, sx_gradient *gradient, const sx_even_contact contact[4])
{
  sx_real state[STATE_WIDTH], slope[2][12];
  SX_UNROLL for (int at = 0; at < STATE_WIDTH; at += 4)
      transpose(four->state_column + at, state + at);
  const sx_pose_slope by = sx_pull_slip(&four->pose, sx_resistance(&four->state.spring));
  SX_UNROLL for (int side = 0; side < 2; side++)
  {
    const sx_bead_slope piece = sx_piece_slope(&four->pose, &by, side);
    const sx_vector vector[3] = {piece.bead, piece.before, piece.after};
    SX_UNROLL for (size_t k = 0; k < 3; k++) transpose(
        (sx_real[]){vector[k].x, vector[k].y, vector[k].z, sx_all(0)}, slope[side] + 4 * k);
  }
  SX_UNROLL for (int n = 0; n < 4; n++)
  {
    if (four->left >> n & 1) continue;
    SX_UNROLL for (int at = 0; at < STATE_WIDTH; at += 4)
        _mm256_storeu_pd(contact[n].state + at, state[at + n]);
    SX_UNROLL for (int k = 0; k < 6; k++)
    {
      const int side = k / 3, at = 4 * (k % 3);
      double *sum = (double *)&gradient[contact[n].piece[side]] + at;
      _mm256_storeu_pd(sum, _mm256_loadu_pd(sum) + slope[side][at + n]);
    }
  }
}

/* Each stage is a long chain of roots and quotients, so several vectors take it in turn. */
unsigned sx_even_friction_avx2(sx_even_call *call, const sx_even_contact contact[SX_EVEN_BATCH])
{
  enum { VECTORS = SX_EVEN_BATCH / 4 };
  lanes four[VECTORS];
  sx_real sums[2] = {sx_all(0), sx_all(0)};
  unsigned left = 0;
  for (size_t n = 0; n < VECTORS; n++) place(&four[n], call->piece, contact + 4 * n);
  for (size_t n = 0; n < VECTORS; n++) stretch(&four[n], call, contact + 4 * n, sums);
  for (size_t n = 0; n < VECTORS; n++) {
    record(&four[n], call->gradient, contact + 4 * n);
    left |= four[n].left << 4 * n;
  }
  for (int n = 0; n < 4; n++) call->work += sums[0][n], call->stored += sums[1][n];
  return left;
}

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
