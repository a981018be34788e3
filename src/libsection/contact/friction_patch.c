#include "contact/friction_patch.h"

/* What lies opposite one point of the source. */
typedef struct {
  double gap, gaps[2]; /* the latter as the law of parallel fibres takes them */
  sx_vector normal;    /* in the frame */
  double parts[2];     /* of the normal, along those two gaps */
  bool at_face;        /* an end of either fibre shapes the gap */
  bool head_on;        /* the point is before the target's face, and not beside it */
} opposite;

/* In the plane of the target's tangent and the unit vector `outward`. As in the kernel, the source
 * is a line of balls, here cut off by its face, and the target is flat-ended. */
SX_INLINE opposite in_plane(const sx_pose *pose, const sx_patch_setting *setting, double place,
                            double distance, sx_vector outward)
{
  const double own = setting->law->shape[setting->from].half[0];
  const double along = pose->along + place * pose->tangent.x, *target = setting->fibre[1];
  const double beyond = along - sx_min(sx_max(along, target[0]), target[1]);
  const double back = place - setting->fibre[0][0], front = setting->fibre[0][1] - place;
  const double depth = sx_max(sx_min(back, front), 0);
  double ball = own, apart = distance - (setting->law->touch[0] - own);
  opposite found = {.normal = outward, .at_face = beyond != 0};
  if (beyond != 0) {
    /* Two faces that are parallel meet as disks. */
    const double disk = depth < own ? own * pose->tangent.x * pose->tangent.x : 0;
    const double beside = sx_max(apart - disk, 0);
    ball -= disk;
    apart = sqrt(beside * beside + beyond * beyond);
    found.normal = sx_scale(1 / apart, sx_add_scaled(sx_xyz(beyond, 0, 0), beside, outward));
    found.head_on = beside == 0;
  }
  const double facing = (back < front ? 1 : -1) * sx_dot(found.normal, pose->tangent);
  if (ball * facing > depth) {
    ball = depth * facing + sqrt(sx_max((ball * ball - depth * depth) * (1 - facing * facing), 0));
    found.at_face = true;
  }
  found.gap = found.gaps[0] = apart - ball;
  found.parts[0] = 1;
  return found;
}

SX_INLINE opposite look_across(const sx_pose *pose, const sx_patch_setting *setting, double place)
{
  const sx_vector lateral =
      sx_xyz(0, pose->across + place * (pose->tangent.y + place / 2 * sx_parting(pose)),
             place * pose->tangent.z);
  if (setting->law->family == SX_ROUND || pose->gripped == 0) {
    const double distance = sx_norm(lateral);
    return in_plane(pose, setting, place, distance,
                    distance > 0 ? sx_scale(1 / distance, lateral) : sx_xyz(0, 1, 0));
  }
  const sx_vector up = sx_unit(sx_xyz(0, pose->reference.y, pose->reference.z));
  const sx_vector sideways = sx_xyz(0, -up.z, up.y);
  const double height = sx_dot(lateral, up), width = sx_dot(lateral, sideways);
  opposite found =
      in_plane(pose, setting, place, fabs(width), sx_scale(copysign(1, width), sideways));
  const double level = found.gap, above = found.gaps[1] = fabs(height) - setting->law->touch[1];
  const bool corner = level > 0 && above > 0;
  found.gap = corner ? sqrt(level * level + above * above) : sx_max(level, above);
  found.parts[0] = corner ? level / found.gap : level > above;
  found.parts[1] = corner ? above / found.gap : level <= above;
  found.normal =
      sx_add_scaled(sx_scale(found.parts[0], found.normal), copysign(found.parts[1], height), up);
  found.head_on &= above < 0;
  return found;
}

typedef struct {
  sx_vector normal; /* at the anchor */
  bool resolves_load;
  double length, side_length; /* in contact; the second is shaped by no face */
  double weight, moment;      /* of the nearness */
  /* Of the line force times MU: its sum along the normal, and the sum of its sizes. `held` and
   * `held_size` are over the points whose limit is positive, and the first is of that limit. */
  double load, size, held, held_size;
} patch_sum;

SX_INLINE void add_load(patch_sum *sum, const sx_patch_setting *setting, const opposite *found,
                        double touching, double width)
{
  const sx_spline_point law = sx_fibre_law_parallel(setting->law, found->gaps);
  const double load = -width * setting->friction->mu * setting->strength *
                      (law.slope[0] * found->parts[0] + law.slope[1] * found->parts[1]);
  const double limit = setting->friction->tau * touching + load;
  sum->load += load * sx_dot(found->normal, sum->normal);
  sum->size += fabs(load);
  if (limit <= 0) return;
  sum->held += limit;
  sum->held_size += fabs(load);
}

static void add_stretch(patch_sum *sum, const sx_pose *pose, const sx_patch_setting *setting,
                        double low, double high, double spacing)
{
  if (!(high > low)) return;
  const int count = (int)sx_min((high - low) / spacing, 1e6) + 1;
  const double width = (high - low) / count;
  for (int n = 0; n < count; n++) {
    const double place = low + (n + 0.5) * width;
    const opposite found = look_across(pose, setting, place);
    const double weight = width * sx_patch_weight(setting->range, found.gap);
    sum->weight += weight;
    sum->moment += weight * place;
    if (found.gap >= setting->law->cutoff) continue;
    /* Parallel fibres touch for just as far as they overlap. */
    const bool passed = found.normal.x != 0 || (found.at_face && found.parts[0] == 0);
    const double touching = width * sx_touching(setting->range, found.gap) *
                            (passed && !found.head_on ? pose->crossing : 1);
    sum->length += touching;
    if (found.at_face) continue;
    sum->side_length += touching;
    if (sum->resolves_load) add_load(sum, setting, &found, touching, width);
  }
}

/* Where on the piece the foot passes the target's ends. */
static void find_overlap(const sx_pose *pose, const sx_patch_setting *setting, double overlap[2])
{
  const double rate = copysign(sx_max(fabs(pose->tangent.x), 1e-12), pose->tangent.x);
  for (int n = 0; n < 2; n++) {
    const double place = (setting->fibre[1][n ^ (rate < 0)] - pose->along) / rate;
    overlap[n] = sx_min(sx_max(place, setting->piece[0]), setting->piece[1]);
  }
}

/* Where rims meet at an angle, the line of balls gives only a rough normal. A force that presses
 * gives the true one, and counts as far as it matters to the limit. */
static sx_vector true_normal(const sx_pose *pose, const sx_patch_setting *setting,
                             const patch_sum *sum)
{
  const double size = sx_norm(setting->push);
  if (size == 0) return sum->normal;
  const sx_vector pressing = sx_scale(1 / size, setting->push);
  const double at_face = sum->length > 0 ? 1 - sum->side_length / sum->length : 1;
  const double weight = pose->crossing * at_face *
                        sx_step_between(sx_dot(pressing, sum->normal), 0, 0.4) * size /
                        (size + setting->friction->tau * setting->share * sum->length);
  return sx_unit(sx_add_scaled(sx_scale(1 - weight, sum->normal), weight, pressing));
}

static sx_patch sum_patch(const sx_pose *pose, const sx_patch_setting *setting, bool even)
{
  const sx_fibre_law *law = setting->law;
  const double *piece = setting->piece, scale = setting->range->scale;
  patch_sum sum = {.normal = look_across(pose, setting, 0).normal,
                   .resolves_load = !even && setting->friction->mu > 0 && setting->range->rest > 0};
  /* The limit has a corner where it falls to zero, so this is finer than the kernel's sections. */
  const double spacing =
      law->family == SX_ROUND ? 0.12 * sqrt(scale * (2 * law->touch[0] + scale)) : law->spacing;
  double overlap[2];
  find_overlap(pose, setting, overlap);
  /* Before a face the gap opens quickly. Past the end of a parallel fibre nothing touches, and a
   * sum only has to find the nearest place. */
  const bool passing = even && law->family == SX_ROUND && pose->across > law->touch[0];
  const double at_face = passing ? 4 * spacing
                         : fabs(pose->tangent.x) < 0.7
                             ? spacing
                             : sx_max(sx_min(spacing, scale / 2), spacing / 8);
  const bool overlaps = passing && overlap[1] - overlap[0] > spacing;
  if (!overlaps) add_stretch(&sum, pose, setting, piece[0], overlap[0], at_face);
  add_stretch(&sum, pose, setting, overlap[0], overlap[1], even ? INFINITY : spacing);
  if (!overlaps) add_stretch(&sum, pose, setting, overlap[1], piece[1], at_face);

  sum.normal = true_normal(pose, setting, &sum);
  const double share = setting->share, load = sx_dot(setting->push, sum.normal);
  double limit = sx_max(setting->friction->tau * share * sum.length + load, 0);
  if (sum.size > 0 && sum.length > 0) {
    /* What the kernel's load has over this sum's is spread like the sum's own. */
    const double resolved = share * sum.held + sum.held_size / sum.size * (load - share * sum.load);
    limit += sum.side_length / sum.length * sx_max(resolved - limit, 0);
  }
  const double centre = sum.weight > 0 ? sum.moment / sum.weight : (piece[0] + piece[1]) / 2;
  return (sx_patch){share * sum.length, limit, centre, sum.normal, false};
}

bool sx_is_clear(const sx_pose *pose, const sx_patch_setting *setting, double margin)
{
  const sx_fibre_law *law = setting->law;
  const double *piece = setting->piece, longest = sx_max(-piece[0], piece[1]);
  const double nearest =
      -pose->across * pose->tangent.y / sx_max(sx_sine_squared(pose->tangent), 1e-30);
  const double place = sx_min(sx_max(nearest, piece[0]), piece[1]);
  const sx_vector lateral =
      sx_xyz(0, pose->across + place * pose->tangent.y, place * pose->tangent.z);
  const double outlines =
      law->family == SX_ROUND ? law->touch[0] : hypot(law->touch[0], law->touch[1]);
  const double reach = outlines + (1 + margin) * (setting->range->reach +
                                                  longest * longest / 2 * fabs(sx_parting(pose)));
  const double middle = pose->along + (piece[0] + piece[1]) / 2 * pose->tangent.x;
  const double beyond = sx_max(setting->fibre[1][0] - middle, middle - setting->fibre[1][1]) -
                        (piece[1] - piece[0]) / 2 * fabs(pose->tangent.x);
  const double tilted = law->shape[setting->from].half[0] * sqrt(sx_sine_squared(pose->tangent));
  return sx_dot(lateral, lateral) > reach * reach || beyond > reach - outlines + tilted;
}

sx_patch sx_find_patch(const sx_pose *pose, const sx_patch_setting *setting)
{
  const double length = setting->piece[1] - setting->piece[0], scale = setting->range->scale;
  sx_patch patch = {.centre = setting->piece[0] + length / 2, .normal = sx_xyz(0, 1, 0)};
  if (setting->even->share == 0 || sx_is_clear(pose, setting, 0)) return patch;
  const bool even = sx_unevenness(pose, length, scale) < 0;
  if (setting->law->family != SX_ROUND)
    return sum_patch(pose, setting, even && fabs(pose->tangent.z) * length < 0.15 * scale);
  double overlap[2];
  find_overlap(pose, setting, overlap);
  if (!even || overlap[1] - overlap[0] < length) return sum_patch(pose, setting, even);
  patch.even = true;
  patch.limit =
      sx_even_limit(pose, setting->even, patch.centre, length, setting->push.y, &patch.length);
  return patch;
}

sx_even_law sx_even_law_of(const sx_interaction *interaction, int from, const sx_friction *friction,
                           const sx_contact_range *range)
{
  return (sx_even_law){.share = interaction->strength != 0 && sx_has_friction(friction)
                                    ? interaction->law->share[from]
                                    : 0,
                       .touch = interaction->law->touch[0],
                       .full = range->full,
                       .none = range->none,
                       .tau = friction->tau,
                       .gamma = friction->gamma,
                       .scale = range->scale,
                       .hardening = friction->mu * interaction->strength * range->stiffness,
                       .per_rest_gap = range->rest > 0 ? 1 / range->rest : 0};
}
