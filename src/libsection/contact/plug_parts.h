/* What plugs.c is made of. In these functions a plug is a *block*: a sharp cylinder, tube or box of
 * the plug's mass, and its `length` is the block's. */
#ifndef SECTION_PLUG_PARTS_H
#define SECTION_PLUG_PARTS_H

#include "contact/plugs.h"
#include "numerics/vector.h"

typedef struct {
  const sx_plug_law *law;
  const double *axis;
  sx_plug block[2];
  double stretch[2], growth[2]; /* the plugs' `length`, and the slopes of the blocks' by it */
  bool parallel;                /* if so, only the slope by a turn of both together is right */
} sx_blocks;

/* With its slope by the length of the stretch. */
static inline sx_ramp sx_block_length(sx_end_zone zone, double stretch)
{
  const double depth = sx_plug_depth(zone);
  if (stretch >= 2 * depth + zone.onset) return (sx_ramp){depth, 0};
  const sx_ramp share = sx_body_share(zone, stretch);
  const double excess = stretch / 2 - depth;
  return (sx_ramp){depth + (1 - share.value) * excess,
                   (1 - share.value) / 2 - share.slope * excess};
}

/* These two set the energy, its slopes and a lower bound of the gap. */
void sx_blocks_saddle(const sx_blocks *pair, bool exact_gap, sx_plug_contact *contact);
void sx_blocks_wall_sum(const sx_blocks *pair, double least_gap, sx_plug_contact *contact);
/* The energy of the thinner block with a whole cap of the other, and its slopes. */
void sx_blocks_cap_sum(const sx_blocks *pair, sx_plug_contact *contact);

/* The greatest clearance along the line of centres, or also along a few other directions. It is a
 * lower bound of the gap between the convex hulls. */
double sx_blocks_clearance(const sx_blocks *pair, bool thorough);
/* The distance between the walls of two round blocks. */
double sx_blocks_wall_gap(const sx_blocks *pair, bool exact_gap);

/* The exact energy of two true plugs whose directions are equal or opposite. The second's face is
 * at `across` as field.h has it, and at the depth `place` in the first. Adds to `by_stretch`. */
sx_scalar_field sx_parallel_field(const sx_plug_law *law, const double stretch[2],
                                  const double across[2], double place, double direction,
                                  double by_stretch[2]);
/* The same in space, with its slopes. That by the direction is all in slope[0]. */
void sx_parallel_plugs(const sx_blocks *pair, sx_plug_contact *contact);

/* Two plugs turned parallel about their faces. */
typedef struct {
  sx_blocks pair;
  double direction, per_sum; /* the first direction is (inward0 + direction inward1) per_sum */
  sx_vector tilt;            /* inward0 - direction inward1 */
} sx_turned_plugs;

/* A function of those: its slopes are by the turned plugs and their stretches, and by the tilt. */
typedef struct {
  sx_plug_contact of;
  sx_vector by_tilt;
} sx_turned_term;

/* The energy of round plugs that lie side by side at a slight tilt. */
void sx_flank_energy(const sx_turned_plugs *turned, sx_turned_term *energy);

static inline void sx_add_to(double sum[3], double factor, sx_vector term)
{
  for (int i = 0; i < 3; i++) sum[i] += factor * term.at[i];
}

static inline void sx_add_contact(sx_plug_contact *sum, double factor, const sx_plug_contact *term)
{
  sum->energy += factor * term->energy;
  for (int i = 0; i < 2; i++) {
    sx_add_to(sum->slope[i].face, factor, sx_vector_of(term->slope[i].face));
    sx_add_to(sum->slope[i].inward, factor, sx_vector_of(term->slope[i].inward));
    sum->slope[i].length += factor * term->slope[i].length;
  }
}

/* Unit vectors along the width, the height and the fibre. */
typedef struct {
  sx_vector along[3];
  double lean; /* of the axis: its part along the fibre over that along the height */
} sx_plug_frame;

/* A round plug takes any directions across. */
static inline sx_plug_frame sx_plug_frame_of(const double inward[3], const double *axis)
{
  const sx_vector along = sx_vector_of(inward);
  const sx_vector up = axis                  ? sx_vector_of(axis)
                       : fabs(along.z) < 0.7 ? sx_xyz(0, 0, 1)
                                             : sx_xyz(1, 0, 0);
  const sx_vector normal = sx_normal_part(up, along);
  const double squared = sx_dot(normal, normal);
  const double per_size = squared > 1e-20 ? 1 / sqrt(squared) : 0;
  const sx_vector height = sx_scale(per_size, normal);
  return (sx_plug_frame){{sx_cross(height, along), height, along},
                         axis ? sx_dot(up, along) * per_size : 0};
}

static inline const double *sx_ribbon_axis(const sx_plug_law *law, const double axis[3])
{
  return sx_shape_family(&law->shape[0]) == SX_RECTANGULAR ? axis : NULL;
}

/* The slope by the fibre's direction, from that by a turn of the whole frame. A ribbon rolls as it
 * tilts, to keep its width normal to the axis. */
static inline sx_vector sx_slope_by_inward(const sx_plug_frame *frame, sx_vector by_turn)
{
  return sx_add_scaled(sx_cross(by_turn, frame->along[2]),
                       frame->lean * sx_dot(by_turn, frame->along[2]), frame->along[0]);
}

static inline sx_vector sx_into_frame(const sx_plug_frame *frame, sx_vector a)
{
  return sx_xyz(sx_dot(a, frame->along[0]), sx_dot(a, frame->along[1]), sx_dot(a, frame->along[2]));
}

static inline sx_vector sx_out_of_frame(const sx_plug_frame *frame, sx_vector a)
{
  return sx_add_scaled(sx_add_scaled(sx_scale(a.x, frame->along[0]), a.y, frame->along[1]), a.z,
                       frame->along[2]);
}

/* Adds the slopes of a function of `local`: the second face in a frame on the first. */
static inline void sx_add_local_slope(sx_plug_contact *sum, double factor,
                                      const sx_plug_frame *frame, sx_vector local,
                                      sx_vector by_local)
{
  const sx_vector by_apart = sx_out_of_frame(frame, by_local);
  const sx_vector by_turn = sx_out_of_frame(frame, sx_cross(by_local, local));
  sx_add_to(sum->slope[0].face, -factor, by_apart);
  sx_add_to(sum->slope[1].face, factor, by_apart);
  sx_add_to(sum->slope[0].inward, factor, sx_slope_by_inward(frame, by_turn));
}

static inline sx_vector sx_between_faces(const sx_plug plug[2])
{
  return sx_minus(sx_vector_of(plug[1].face), sx_vector_of(plug[0].face));
}

static inline sx_vector sx_between_centres(const sx_plug block[2])
{
  return sx_add_scaled(
      sx_add_scaled(sx_between_faces(block), block[1].length / 2, sx_vector_of(block[1].inward)),
      -block[0].length / 2, sx_vector_of(block[0].inward));
}

#endif
