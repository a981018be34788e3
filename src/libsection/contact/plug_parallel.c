/* Parallel plugs, exactly. A plug is a half-infinite fibre less another that starts at its rear,
 * so two of them have a signed sum of the energies of half-infinite things. */
#include "contact/plug_fade.h"
#include "contact/plug_parts.h"
#include "tables/look_up_round_end.h"

typedef struct {
  bool body;                      /* or a flat face */
  double depth, weight;           /* from the plug's face */
  double depth_rate, weight_rate; /* by the stretch's length */
} boundary;

static int list_boundaries(sx_end_zone zone, double length, boundary list[3])
{
  const sx_ramp share = sx_body_share(zone, length);
  int count = 0;
  list[count++] = (boundary){false, 0, 1, 0, 0};
  if (share.value > 0)
    list[count++] = (boundary){true, sx_plug_depth(zone), -share.value, 0, -share.slope};
  if (share.value < 1)
    list[count++] = (boundary){false, length / 2, share.value - 1, 0.5, share.slope};
  return count;
}

/* The plugs' place across each other, as field.h has it. */
typedef struct {
  const sx_plug_law *law;
  bool round;
  double across[2];
} lateral;

static sx_scalar_field body_on(const lateral *place, int source, bool body, double offset)
{
  if (!place->round)
    return (body ? sx_rect_body_on_body : sx_rect_face_on_body)(place->law->rect[source],
                                                                place->across, offset);
  const sx_round_end *law = place->law->round[source];
  const sx_field field = body ? sx_round_body_on_body(law, place->across[0], offset)
                              : sx_round_face_on_body(law, place->across[0], offset);
  return (sx_scalar_field){field.value, {field.by_across[0], 0}, field.by_offset};
}

static void add_field(sx_scalar_field *sum, double factor, sx_scalar_field term)
{
  sum->value += factor * term.value;
  for (int side = 0; side < 2; side++) sum->by_across[side] += factor * term.by_across[side];
  sum->by_offset += factor * term.by_offset;
}

static sx_scalar_field half_infinite(const lateral *place, bool first_body, bool second_body,
                                     double offset)
{
  if (!first_body && !second_body)
    return sx_face_on_face_at(&place->law->faces, place->across, offset);
  const sx_plug_law *law = place->law;
  const bool bodies = first_body && second_body;
  sx_scalar_field field = body_on(place, second_body, bodies, offset);
  if (!bodies || (law->round[0] == law->round[1] && law->rect[0] == law->rect[1])) return field;
  /* The kernel takes half of each direction. */
  add_field(&field, -0.5, field);
  add_field(&field, 0.5, body_on(place, 0, true, offset));
  return field;
}

/* The first plug's face is at 0 and it points to positive places. The second's is at `place`. */
typedef struct {
  double place, direction;
  int count[2];
  boundary list[2][3];
} lengthwise;

/* With `way` = 1, the first plug's half-infinite things reach to negative places and the second's
 * to positive ones. Adds `share` of the energy, and returns the whole. */
static double add_way(const lateral *across, const lengthwise *along, double way, double share,
                      sx_scalar_field *sum, double by_stretch[2])
{
  const double sign = -along->direction;
  double energy = 0;
  for (int i = 0; i < along->count[0]; i++)
    for (int j = 0; j < along->count[1]; j++) {
      const boundary *first = &along->list[0][i], *second = &along->list[1][j];
      const double offset = way * (along->place + along->direction * second->depth - first->depth);
      sx_scalar_field field = half_infinite(across, first->body, second->body, offset);
      field.by_offset *= way;
      const double weight = sign * first->weight * second->weight;
      const double by_weight = share * sign * field.value,
                   by_place = share * weight * field.by_offset;
      energy += weight * field.value;
      add_field(sum, share * weight, field);
      by_stretch[0] +=
          by_weight * first->weight_rate * second->weight - by_place * first->depth_rate;
      by_stretch[1] += by_weight * second->weight_rate * first->weight +
                       by_place * along->direction * second->depth_rate;
    }
  return energy;
}

/* The half-infinite things must point away from each other, or they might overlap. Where the plugs
 * are level both ways serve, and they differ by the tables' errors alone. */
static sx_scalar_field sum_ways(const lateral *across, const lengthwise *along,
                                const double stretch[2], double by_stretch[2])
{
  const sx_plug_law *law = across->law;
  const sx_ramp length[2] = {sx_block_length(law->zone[0], stretch[0]),
                             sx_block_length(law->zone[1], stretch[1])};
  const double lead = along->place + along->direction * length[1].value - length[0].value;
  const smooth_step ahead = sx_switch(lead, -law->exact_from[0], law->exact_from[0]);
  sx_scalar_field sum = {0, {0, 0}, 0};
  double difference = 0;
  if (ahead.value > 0) difference += add_way(across, along, 1, ahead.value, &sum, by_stretch);
  if (ahead.value < 1) difference -= add_way(across, along, -1, 1 - ahead.value, &sum, by_stretch);
  if (ahead.value == 0 || ahead.value == 1) return sum;
  const double by_lead = difference * ahead.slope;
  sum.by_offset += by_lead;
  by_stretch[0] -= by_lead * length[0].slope;
  by_stretch[1] += by_lead * along->direction * length[1].slope;
  return sum;
}

sx_scalar_field sx_parallel_field(const sx_plug_law *law, const double stretch[2],
                                  const double across[2], double place, double direction,
                                  double by_stretch[2])
{
  const lateral aside = {law, sx_shape_family(&law->shape[0]) == SX_ROUND, {across[0], across[1]}};
  lengthwise along = {.place = place, .direction = direction};
  for (int i = 0; i < 2; i++)
    along.count[i] = list_boundaries(law->zone[i], stretch[i], along.list[i]);
  return sum_ways(&aside, &along, stretch, by_stretch);
}

void sx_parallel_plugs(const sx_blocks *pair, sx_plug_contact *contact)
{
  const double *axis = sx_ribbon_axis(pair->law, pair->axis);
  const sx_plug_frame frame = sx_plug_frame_of(pair->block[0].inward, axis);
  const sx_vector local = sx_into_frame(&frame, sx_between_faces(pair->block));
  const double across[2] = {axis ? fabs(local.x) : local.x * local.x + local.y * local.y,
                            axis ? fabs(local.y) : 0};
  const double direction = copysign(1, sx_dot(frame.along[2], sx_vector_of(pair->block[1].inward)));
  double by_stretch[2] = {0, 0};
  const sx_scalar_field sum =
      sx_parallel_field(pair->law, pair->stretch, across, local.z, direction, by_stretch);
  const sx_vector by_local =
      axis ? sx_xyz(sx_times_sign(sum.by_across[0], local.x),
                    sx_times_sign(sum.by_across[1], local.y), sum.by_offset)
           : sx_xyz(2 * local.x * sum.by_across[0], 2 * local.y * sum.by_across[0], sum.by_offset);
  *contact = (sx_plug_contact){.energy = sum.value,
                               .slope = {{.length = by_stretch[0]}, {.length = by_stretch[1]}}};
  sx_add_local_slope(contact, 1, &frame, local, by_local);
}
