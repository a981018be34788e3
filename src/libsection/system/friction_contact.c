#include "system/friction_contact.h"

#include "contact/friction_patch.h"
#include "contact/friction_round.h"
#include "geometry/piece_line.h"
#include "system/inspect.h"

/* In bonds: how closely a new contact finds its foot. It then does not matter where it started. */
static const double EXACT_FOOT = 1e-7;
enum { MOST_MOVES = 8 };

typedef struct {
  const sx_system *system;
  const double *axis; /* of ribbons, or NULL */
  sx_friction_contact *contact;
  sx_friction_memory *memory;
  sx_vector push;
  sx_pose pose;
  sx_patch_setting setting;
} contact_call;

static void start_call(contact_call *call, const sx_system *system, size_t n)
{
  const sx_frictions *frictions = &system->frictions;
  call->system = system;
  call->axis = sx_has_ribbons(system) ? system->pairs.axis : NULL;
  call->contact = (sx_friction_contact *)frictions->contacts.items + n;
  call->memory = (sx_friction_memory *)frictions->history->memories.items + n;
  call->push = ((const sx_push *)frictions->pushes.items)[n + 1].force;
}

static void place_anchors(contact_call *call, const double t[2])
{
  const sx_piece *source = &call->system->piece[call->contact->piece[0]];
  const sx_centre_line line[2] = {sx_line_of_piece(source),
                                  sx_line_of_piece(&call->system->piece[call->contact->piece[1]])};
  sx_find_pose(&call->pose, line, t, source->after_length);
  sx_find_reference(&call->pose, call->axis);
}

/* Moves the target's anchor by a length, into other pieces if need be. Returns its new t. */
static double move_along(const sx_system *system, sx_friction_contact *contact, double t,
                         double length)
{
  const sx_beads *beads = &system->beads;
  for (int hops = 0; hops <= beads->known; hops++) {
    const sx_piece *piece = &system->piece[contact->piece[1]];
    const sx_centre_line line = sx_line_of_piece(piece);
    const double speed = sx_max(sx_norm(sx_line_tangent(&line, t)), piece->after_length / 4);
    const double wanted = t + length / speed;
    t = sx_min(sx_max(wanted, sx_piece_start(piece)), 0.5);
    const sx_link link = beads->link[contact->piece[1]];
    const int next = wanted > t ? link.after : link.before;
    if (wanted == t || !sx_may_rub(system, contact->piece[0], next)) break;
    const double entry = sx_link_to(beads, next, contact->piece[1]) ? 0.5 : -0.5;
    length = -copysign((wanted - t) * speed, entry);
    contact->piece[1] = next;
    t = entry;
  }
  return t;
}

/* From the point at t of a piece, towards growing t (`way` 1) or falling t. It is SX_FAR_OFF unless
 * the fibre ends within about `most`. */
static double length_to_end(const sx_system *system, int bead, double t, int way, double most)
{
  const sx_beads *beads = &system->beads;
  const sx_piece *piece = &system->piece[bead];
  const double along =
      (piece->after_length * (0.5 + t) * (0.5 + t) - piece->before_length * (0.5 - t) * (0.5 - t)) /
      2;
  double length = way ? -along : along;
  while (way || !sx_is_end(beads, bead)) {
    const int next = way ? beads->link[bead].after : beads->link[bead].before;
    if (length > most || next < 0) return SX_FAR_OFF;
    length += way ? system->piece[bead].after_length : system->piece[bead].before_length;
    if (!sx_has_piece(beads, next)) return SX_FAR_OFF;
    way = !sx_link_to(beads, next, bead);
    bead = next;
  }
  return length;
}

/* Curvature times distance, which is 1 for a fibre that is wound across another. The pieces at
 * which it runs on and off bend less, and count with their neighbours. `side` is 0 for the source.
 */
static double find_tightness(const contact_call *call, int side)
{
  const sx_pose *pose = &call->pose;
  const sx_link link = call->system->beads.link[call->contact->piece[side]];
  const double inwards = side ? pose->across : -pose->across, own = inwards * pose->bending[side];
  double tightest = own;
  for (int way = 0; own > 0 && way < 2; way++) {
    const int next = way ? link.after : link.before;
    if (next < 0 || !sx_has_piece(&call->system->beads, next)) continue;
    const sx_centre_line line = sx_line_of_piece(&call->system->piece[next]);
    const double its = 2 * inwards * sx_dot(line.bend, pose->frame[SX_ACROSS]) /
                       sx_dot(line.heading, line.heading);
    tightest = sx_max(tightest, sx_min(its, 10 * own));
  }
  return tightest;
}

/* A drum's sections feel a wound fibre from all sides, so that fibre's contacts take over their
 * load. Along a helix with the opening o they have T sqrt(o) as much as its own, with the kernel's
 * thinning T. Where the fibre runs on and off they have less; the square is fitted to capstans. */
static void share_wrap(contact_call *call)
{
  sx_pose *pose = &call->pose;
  sx_patch_setting *setting = &call->setting;
  const double steep = sx_step_between(sx_sine_squared(pose->tangent), 0.4, 0.7);
  const double tightest = find_tightness(call, 0), tightness = -pose->bending[0] * pose->across;
  pose->wrap = steep * sx_step_between(tightest, 0.4, 0.7);
  const double kept =
      1 - steep * sx_step_between(find_tightness(call, 1), 0.4, 0.7) * (1 - pose->wrap);
  const double opening = fabs(1 - tightness), damped = 5 / (1 + 4 * opening * opening);
  const double evenness = tightness / sx_max(tightest, 0.4), own = setting->share;
  const double drum = opening * damped * (3 + damped) / 4 * sqrt(opening) * evenness * evenness;
  setting->push = sx_scale(kept + pose->wrap * drum * (1 - own) / own, setting->push);
  setting->share = own * kept + pose->wrap * (1 - own);
}

static void find_stretches(contact_call *call)
{
  sx_patch_setting *setting = &call->setting;
  const sx_piece *source = &call->system->piece[call->contact->piece[0]];
  const double *t = call->pose.t, speed = (source->before_length + source->after_length) / 2;
  setting->piece[0] = (sx_piece_start(source) - t[0]) * speed;
  setting->piece[1] = (0.5 - t[0]) * speed;
  for (int n = 0; n < 4; n++) {
    const int side = n / 2, way = n % 2;
    const double most = speed + (side ? 0 : setting->law->shape[setting->from].half[0]);
    const double length =
        call->contact->near_end[side]
            ? length_to_end(call->system, call->contact->piece[side], t[side], way, most)
            : SX_FAR_OFF;
    setting->fibre[side][way] = way ? length : -length;
  }
}

static void find_setting(contact_call *call)
{
  const sx_system *system = call->system;
  const int *piece = call->contact->piece;
  const sx_type_pair *types = sx_types_of(system, piece[0], piece[1]);
  sx_patch_setting *setting = &call->setting;
  setting->law = types->interaction.law;
  setting->friction = &types->friction;
  setting->range = &types->range;
  setting->from = system->beads.type[piece[0]] != types->type[0];
  setting->even = &types->even[setting->from];
  setting->share = setting->even->share;
  setting->strength = types->interaction.strength;
  for (int n = 0; system->beads.rest && n < 2; n++)
    setting->strength *= system->beads.rest[piece[n]] / (system->piece[piece[n]].before_length +
                                                         system->piece[piece[n]].after_length);
  setting->push = sx_into_frame(&call->pose, call->push);
  find_stretches(call);
}

static sx_patch find_patch(contact_call *call)
{
  if (!call->axis && call->pose.crossing == 1 && call->setting.share > 0) share_wrap(call);
  return sx_find_patch(&call->pose, &call->setting);
}

/* A contact without anchors starts in the middle of the source, and at its foot. It keeps that foot
 * to start from next time. False if the fibres are well apart. */
static bool find_foot(contact_call *call)
{
  sx_friction_contact *contact = call->contact;
  const sx_pose *pose = &call->pose;
  double *t = call->memory->state.t;
  t[0] = (sx_piece_start(&call->system->piece[contact->piece[0]]) + 0.5) / 2;
  for (int moves = 0;; moves++) {
    place_anchors(call, t);
    find_setting(call);
    const double miss = fabs(pose->along) * pose->per_speed[1];
    if (miss < 0.1 && sx_is_clear(pose, &call->setting, 0.2)) return false;
    if (miss < EXACT_FOOT || moves == MOST_MOVES) return true;
    const int target = contact->piece[1];
    t[1] = move_along(call->system, contact, t[1], pose->along / sx_max(pose->opening, 0.5));
    if (contact->piece[1] == target && t[1] == pose->t[1]) return true;
  }
}

/* How far the target's anchor is from the foot of the patch's centre. */
static double foot_shift(const contact_call *call, const sx_patch *patch)
{
  const double *fibre = call->setting.fibre[1];
  const double shift = call->pose.along + patch->centre * call->pose.tangent.x;
  return sx_min(sx_max(shift, fibre[0]), fibre[1]);
}

static bool has_drifted(const contact_call *call, const sx_patch *patch)
{
  return sx_max(fabs(patch->centre), fabs(foot_shift(call, patch))) >=
         sx_allowed_drift(&call->pose, call->setting.law->touch[0]);
}

/* Moves the anchors to the patch's centre, and carries the spring and the slip along. */
static void follow_patch(contact_call *call, sx_patch *patch, sx_vector *slip)
{
  const sx_pose *pose = &call->pose;
  sx_friction_contact *contact = call->contact;
  const sx_piece *source = &call->system->piece[contact->piece[0]];
  sx_friction_spring *spring = &call->memory->state.spring;
  sx_vector *carried[] = {&spring->force, &spring->drag, slip};
  for (int n = 0; n < 3; n++) *carried[n] = sx_out_of_frame(pose, *carried[n]);
  for (int moves = 0; moves < MOST_MOVES && has_drifted(call, patch); moves++) {
    const double shift = foot_shift(call, patch) / sx_max(pose->opening, 0.5);
    const double t[2] = {pose->t[0] +
                             2 * patch->centre / (source->before_length + source->after_length),
                         move_along(call->system, contact, pose->t[1], shift)};
    place_anchors(call, t);
    find_setting(call);
    *patch = find_patch(call);
  }
  for (int n = 0; n < 3; n++) *carried[n] = sx_into_frame(pose, *carried[n]);
  call->memory->anchor[1] = sx_anchor_on(&call->system->beads, contact->piece[1]);
}

static void push_pieces(const contact_call *call, sx_tally *tally)
{
  sx_pose_slope by = sx_pull_slip(&call->pose, sx_resistance(&call->memory->state.spring));
  sx_pull_reference(&call->pose, call->axis, &by);
  for (int side = 0; side < 2; side++) {
    const sx_gradient slope = sx_gradient_of(sx_piece_slope(&call->pose, &by, side), 0);
    sx_gradient_add(&tally->gradient[call->contact->piece[side]], &slope);
    if (tally->moment[0])
      sx_tally_details(tally, call->system->piece, call->contact->piece, side, &slope, INFINITY);
  }
}

double sx_advance_contact(const sx_system *system, size_t n, sx_clock clock, sx_tally *tally)
{
  contact_call call;
  start_call(&call, system, n);
  sx_friction_contact *contact = call.contact;
  sx_friction_state *state = &call.memory->state;
  const bool anchored = sx_is_anchored(call.memory), measured = anchored && !contact->reshaped;
  contact->reshaped = contact->even = false;
  if (anchored) {
    place_anchors(&call, state->t);
    find_setting(&call);
  } else if (!find_foot(&call)) {
    return 0;
  }
  sx_patch patch = find_patch(&call);
  sx_vector slip = measured ? sx_find_slip(&call.pose, state) : sx_xyz(0, 0, 0);
  if (patch.length == 0 && patch.limit == 0) {
    const double work = sx_dot(sx_resistance(&state->spring), slip) / 2;
    *call.memory = (sx_friction_memory){.state.t[1] = state->t[1]};
    return work;
  }
  for (int side = 0; !anchored && side < 2; side++)
    call.memory->anchor[side] = sx_anchor_on(&system->beads, contact->piece[side]);
  if (has_drifted(&call, &patch)) follow_patch(&call, &patch, &slip);
  sx_remember_pose(state, &call.pose);
  contact->even = patch.even && sx_may_be_even(system, contact);

  const sx_grip grip = {
      patch.limit, call.setting.friction->gamma * patch.length, call.setting.range->scale,
      sx_stable_stiffness(sx_lighter_mass(&system->beads, contact->piece),
                          sx_geared_lever(&call.pose), clock.throw_per_acceleration)};
  state->spring.force = sx_normal_part(state->spring.force, patch.normal);
  const double work = sx_stretch_spring(&state->spring, sx_normal_part(slip, patch.normal), &grip,
                                        measured ? sx_per_time(clock) : 0);
  push_pieces(&call, tally);
  return work;
}

bool sx_may_be_even(const sx_system *system, const sx_friction_contact *contact)
{
  return !contact->reshaped && !contact->near_end[1] && !sx_has_ribbons(system) &&
         !sx_is_end(&system->beads, contact->piece[0]);
}

sx_vector sx_contact_force(const sx_system *system, size_t n)
{
  contact_call call;
  start_call(&call, system, n);
  place_anchors(&call, call.memory->state.t);
  const sx_pose_slope by = sx_pull_slip(&call.pose, sx_resistance(&call.memory->state.spring));
  return sx_piece_slope(&call.pose, &by, 1).bead;
}
