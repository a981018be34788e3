/* Two blocks in space, handed to the routines on bands in the frame of one of them. */
#include "contact/plug_bands.h"
#include "contact/plug_fade.h"
#include "contact/plug_parts.h"

#if defined(__x86_64__)
#define FASTEST(law, routine) ((law)->avx2 ? routine##_avx2 : routine##_portable)
#else
#define FASTEST(law, routine) routine##_portable
#endif

void sx_blocks_saddle(const sx_blocks *pair, bool exact_gap, sx_plug_contact *contact)
{
  const sx_plug_law *law = pair->law;
  const sx_plug *block = pair->block;
  const double *axis = sx_ribbon_axis(law, pair->axis);
  const sx_plug_frame frame[2] = {sx_plug_frame_of(block[0].inward, axis),
                                  sx_plug_frame_of(block[1].inward, axis)};
  sx_saddle_task task = {.gaussians = &law->gaussians,
                         .gauge = law->gauge,
                         .round = !axis,
                         .exact_gap = exact_gap,
                         .per_radii = 1 / (law->shape[0].half[0] * law->shape[1].half[0]),
                         .fade_start = law->fade_start,
                         .cutoff = law->cutoff,
                         .core = law->core};
  double volumes = 1;
  for (int i = 0; i < 2; i++) {
    const sx_shape *shape = &law->shape[i];
    task.bore[i] = sx_bore_radius(shape) / shape->half[0];
    volumes *= sx_shape_area(shape) * block[i].length;
    for (int side = 0; side < 3; side++)
      sx_add_to(task.arms.arm[3 * i + side], side < 2 ? shape->half[side] : block[i].length / 2,
                sx_into_frame(frame, frame[i].along[side]));
  }
  sx_add_to(task.arms.offset, 1, sx_into_frame(frame, sx_between_centres(block)));
  sx_saddle_result result;
  FASTEST(law, sx_saddle)(&task, &result);

  *contact = (sx_plug_contact){.energy = volumes * result.energy, .gap = result.gap};
  for (int i = 0; i < 2; i++) {
    const sx_vector by_centre =
        sx_scale(i ? volumes : -volumes, sx_out_of_frame(frame, sx_vector_of(result.slope.offset)));
    const sx_vector by_axial_arm =
        sx_out_of_frame(frame, sx_vector_of(result.slope.arm[3 * i + 2]));
    sx_vector by_turn = sx_xyz(0, 0, 0);
    for (int arm = 3 * i; arm < 3 * i + 3; arm++)
      by_turn = sx_plus(
          by_turn, sx_cross(sx_vector_of(task.arms.arm[arm]), sx_vector_of(result.slope.arm[arm])));
    sx_plug *slope = &contact->slope[i];
    sx_add_to(slope->face, 1, by_centre);
    sx_add_to(slope->inward, block[i].length / 2, by_centre);
    sx_add_to(slope->inward, volumes,
              sx_slope_by_inward(&frame[i], sx_out_of_frame(frame, by_turn)));
    slope->length = contact->energy / block[i].length +
                    sx_dot(sx_add_scaled(by_centre, volumes, by_axial_arm), frame[i].along[2]) / 2;
  }
}

/* A sum over the nodes of one block, in the field of the other or of its cap. */
typedef struct {
  int source;
  bool cap;
  double least_gap;
} node_sum;

/* The nodes around the source start towards the target's direction, or else towards its face. That
 * ties them to the pose. On a common centre line, where neither serves, any start gives the same.
 */
static void sum_wall(const sx_blocks *pair, node_sum sum, bool by_tilt, sx_plug_contact *contact)
{
  const int source = sum.source;
  const sx_plug_law *law = pair->law;
  const sx_plug *from = &pair->block[source], *to = &pair->block[1 - source];
  const sx_vector apart = sx_minus(sx_vector_of(to->face), sx_vector_of(from->face));
  const sx_vector inward = sx_vector_of(from->inward);
  const sx_vector guide = by_tilt ? sx_vector_of(to->inward) : apart;
  const sx_vector aside = sx_normal_part(sx_normal_part(guide, inward), inward);
  const double size = sx_norm(aside);
  const bool guided = size > 1e-7 * (by_tilt ? 1 : law->size);
  const sx_vector first =
      guided ? sx_scale(1 / size, aside) : sx_plug_frame_of(from->inward, NULL).along[0];
  const sx_vector along[3] = {first, sx_cross(inward, first), inward};
  const sx_plug_frame frame = sx_plug_frame_of(to->inward, NULL);
  sx_wall_task task = {&law->wall,   law->fade_start, law->cutoff,   {0},           {{0}},
                       from->length, to->length,      sum.least_gap, pair->parallel};
  sx_add_to(task.face, -1, sx_into_frame(&frame, apart));
  for (int i = 0; i < 3; i++) sx_add_to(task.frame[i], 1, sx_into_frame(&frame, along[i]));
  sx_wall_result result;
  if (sum.cap)
    sx_cap_sum(&law->cap, &task, &result);
  else
    FASTEST(law, sx_wall_sum)(&task, &result);

  *contact = (sx_plug_contact){.energy = result.energy};
  sx_plug *own = &contact->slope[source], *other = &contact->slope[1 - source];
  const sx_vector by_face = sx_out_of_frame(&frame, sx_vector_of(result.by_face));
  const sx_vector by_turn = sx_out_of_frame(&frame, sx_vector_of(result.by_turn));
  const sx_vector by_guide = sx_scale(guided ? sx_dot(by_turn, inward) / size : 0, along[1]);
  const sx_vector pull = by_tilt ? by_face : sx_minus(by_face, by_guide);
  sx_add_to(own->face, 1, pull);
  sx_add_to(other->face, -1, pull);
  sx_add_to(own->inward, 1, sx_cross(by_turn, inward));
  sx_add_to(own->inward, -sx_dot(guide, inward), by_guide);
  sx_add_to(other->inward, 1,
            sx_cross(sx_minus(sx_cross(apart, by_face), by_turn), frame.along[2]));
  if (by_tilt) sx_add_to(other->inward, 1, by_guide);
  own->length = result.by_length;
  other->length = result.by_target_length;
}

/* Adds `share` of the sum over one wall, and blends the two starts where they take turns. */
static void add_wall(const sx_blocks *pair, node_sum sum, double share, sx_plug_contact *contact)
{
  const int source = sum.source;
  const sx_plug *from = &pair->block[source], *to = &pair->block[1 - source];
  const sx_vector inward = sx_vector_of(from->inward), facing = sx_vector_of(to->inward);
  const sx_vector apart = sx_minus(sx_vector_of(to->face), sx_vector_of(from->face));
  const sx_vector tilt = sx_normal_part(facing, inward), shift = sx_normal_part(apart, inward);
  const double rate = 0.01 / (pair->law->size * pair->law->size);
  const double tilted = sx_dot(tilt, tilt), both = tilted + rate * sx_dot(shift, shift);
  const double ratio = both > 0 ? tilted / both : 0;
  const smooth_step blend = sx_switch(ratio, 0.25, 0.75);
  double difference = 0;
  for (int by_tilt = 0; by_tilt < 2; by_tilt++) {
    if (blend.value == !by_tilt) continue;
    sx_plug_contact one;
    sum_wall(pair, sum, by_tilt, &one);
    sx_add_contact(contact, share * (by_tilt ? blend.value : 1 - blend.value), &one);
    difference += by_tilt ? one.energy : -one.energy;
  }
  /* So near a common centre line, the difference is only rounding. */
  if (blend.value == 0 || blend.value == 1 || both < 1e-8) return;
  const double by_ratio = 2 * share * difference * blend.slope / both;
  const sx_vector by_tilt = sx_scale(by_ratio * (1 - ratio), tilt);
  const sx_vector by_shift = sx_scale(-by_ratio * ratio * rate, shift);
  sx_plug *own = &contact->slope[source], *other = &contact->slope[1 - source];
  sx_add_to(other->inward, 1, by_tilt);
  sx_add_to(own->inward, -sx_dot(facing, inward), by_tilt);
  sx_add_to(other->face, 1, by_shift);
  sx_add_to(own->face, -1, by_shift);
  sx_add_to(own->inward, -sx_dot(apart, inward), by_shift);
}

void sx_blocks_wall_sum(const sx_blocks *pair, double least_gap, sx_plug_contact *contact)
{
  const bool *summed = pair->law->summed;
  *contact = (sx_plug_contact){.gap = least_gap};
  for (int source = 0; source < 2; source++)
    if (summed[source])
      add_wall(pair, (node_sum){source, false, least_gap}, summed[1 - source] ? 0.5 : 1, contact);
}

void sx_blocks_cap_sum(const sx_blocks *pair, sx_plug_contact *contact)
{
  *contact = (sx_plug_contact){.energy = 0};
  add_wall(pair, (node_sum){pair->law->cap.source, true, 0}, 1, contact);
}
