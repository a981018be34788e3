/* One force call of the contacts between fibres. docs/friction.md states the law. */
#include "contact/friction_patch.h"
#include "system/system.h"

/* Anchors stay on their material until the patch's centre is this far off, in bonds or in touching
 * distances. So a stuck contact is an exact spring. */
static const double DRIFT = 0.02;
/* In bonds: how closely a new contact finds its foot. It then does not matter where it started. */
static const double EXACT_FOOT = 1e-7;
enum { MOST_MOVES = 8 };
static const double FAR_OFF = 1e100;

/* The springs on a bead in a dense bundle add up to 18 times one, and should turn their stiffest
 * mode by no more than a radian a step. */
double sx_stable_stiffness(const sx_beads *beads, int first, int second, sx_clock clock)
{
  return sx_min(sx_bead_mass(beads, first), sx_bead_mass(beads, second)) /
         (18 * clock.throw_per_acceleration);
}

typedef struct {
  const sx_system *system;
  const double *axis; /* of ribbons, or NULL */
  sx_friction_contact *contact;
  sx_pose pose;
  sx_patch_setting setting;
} contact_state;

SX_INLINE void place_anchors(contact_state *state, double source_t, double target_t)
{
  const sx_piece *piece = state->system->piece;
  sx_find_pose(&state->pose, &piece[state->contact->source], source_t,
               &piece[state->contact->target], target_t, state->axis);
}

/* Moves the target's anchor by a length, into other pieces if need be. Returns its new t. */
static double move_along(const sx_system *system, sx_friction_contact *contact, double t,
                         double length)
{
  const sx_beads *beads = &system->beads;
  for (int hops = 0; hops <= beads->known; hops++) {
    const sx_piece *piece = &system->piece[contact->target];
    const sx_centre_line line = sx_line_of_piece(piece);
    const double speed = sx_max(sx_norm(sx_line_tangent(&line, t)), piece->after_length / 4);
    const double wanted = t + length / speed;
    t = sx_min(sx_max(wanted, sx_piece_start(piece)), 0.5);
    const sx_link link = beads->link[contact->target];
    const int next = wanted > t ? link.after : link.before;
    if (wanted == t || !sx_may_rub(system, contact->source, next)) break;
    const double entry = sx_link_to(beads, next, contact->target) ? 0.5 : -0.5;
    length = -copysign((wanted - t) * speed, entry);
    contact->target = next;
    t = entry;
  }
  return t;
}

/* From an anchor towards growing t (`way` 1) or falling t, if the fibre ends within `most`. */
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
    if (length > most || next < 0) return FAR_OFF;
    length += way ? system->piece[bead].after_length : system->piece[bead].before_length;
    if (!sx_has_piece(beads, next)) break;
    way = !sx_link_to(beads, next, bead);
    bead = next;
  }
  return length;
}

/* A fibre that is wound across another bends as tightly as their distance. The pieces at which it
 * runs on and off bend less, and count with their neighbours. `side` is 0 for the source. */
static double find_wrap(const contact_state *state, int side)
{
  const sx_pose *pose = &state->pose;
  const sx_link link = state->system->beads.link[side ? state->contact->target : state->contact->source];
  const double inwards = side ? pose->across : -pose->across, own = inwards * pose->bending[side];
  double tightest = own;
  for (int way = 0; own > 0 && way < 2; way++) {
    const int next = way ? link.after : link.before;
    if (next < 0 || !sx_has_piece(&state->system->beads, next)) continue;
    const sx_centre_line line = sx_line_of_piece(&state->system->piece[next]);
    const double its = 2 * inwards * sx_dot(line.bend, pose->frame[SX_ACROSS]) /
                       sx_dot(line.heading, line.heading);
    tightest = sx_max(tightest, sx_min(its, 10 * own));
  }
  return sx_step_between(tightest, 0.4, 0.7) *
         sx_step_between(sx_sine_squared(pose->tangent), 0.4, 0.7);
}

/* A drum's sections feel a wound fibre from all sides, so that fibre's contacts take over their
 * load. At the opening o they have T sqrt(o) as much as its own, with the kernel's thinning T. */
static void share_wrap(contact_state *state)
{
  sx_pose *pose = &state->pose;
  sx_patch_setting *setting = &state->setting;
  pose->wrap = find_wrap(state, 0);
  const double kept = 1 - find_wrap(state, 1) * (1 - pose->wrap), own = setting->share;
  const double opening = fabs(1 + pose->bending[0] * pose->across);
  const double damped = 5 / (1 + 4 * opening * opening);
  const double drum = opening * damped * (3 + damped) / 4 * sqrt(opening);
  setting->push = sx_scale(kept + pose->wrap * drum * (1 - own) / own, setting->push);
  setting->share = own * kept + pose->wrap * (1 - own);
}

static void find_ends(contact_state *state)
{
  sx_patch_setting *setting = &state->setting;
  const double most = setting->piece[1] - setting->piece[0] + setting->law->touch[0];
  for (int n = 0; n < 4; n++) {
    const int side = n / 2, way = n % 2;
    const double length =
        length_to_end(state->system, side ? state->contact->target : state->contact->source,
                      state->pose.t[side], way, most);
    setting->fibre[side][way] = way ? length : -length;
  }
}

SX_INLINE void find_setting(contact_state *state)
{
  const sx_system *system = state->system;
  const sx_friction_contact *contact = state->contact;
  const sx_type_pair *types = sx_types_of(system, contact->source, contact->target);
  const sx_piece *source = &system->piece[contact->source];
  const sx_pose *pose = &state->pose;
  sx_patch_setting *setting = &state->setting;
  setting->law = types->interaction.law;
  setting->friction = &types->friction;
  setting->range = &types->range;
  setting->from = system->beads.type[contact->source] != types->type[0];
  setting->share = setting->law->share[setting->from];
  setting->strength = types->interaction.strength;
  for (int n = 0; system->beads.rest && n < 2; n++) {
    const int i = n ? contact->target : contact->source;
    setting->strength *=
        system->beads.rest[i] / (system->piece[i].before_length + system->piece[i].after_length);
  }
  setting->push = sx_into_frame(pose, contact->push);
  const double speed = (source->before_length + source->after_length) / 2;
  setting->piece[0] = (sx_piece_start(source) - pose->t[0]) * speed;
  setting->piece[1] = (0.5 - pose->t[0]) * speed;
  for (int side = 0; side < 2; side++)
    setting->fibre[side][0] = -FAR_OFF, setting->fibre[side][1] = FAR_OFF;
  if (contact->near_end) find_ends(state);
  if (!state->axis && pose->crossing == 1) share_wrap(state);
}

SX_INLINE sx_patch find_patch(const contact_state *state)
{
  const sx_patch_setting *setting = &state->setting;
  const bool plain = !state->axis && setting->fibre[1][0] == -FAR_OFF &&
                     setting->fibre[1][1] == FAR_OFF && sx_is_even(&state->pose, setting);
  return plain ? sx_even_patch(&state->pose, setting) : sx_sum_patch(&state->pose, setting);
}

/* A contact without anchors starts in the middle of the source, and at its foot. */
static void start_contact(contact_state *state)
{
  sx_friction_contact *contact = state->contact;
  const double middle = (sx_piece_start(&state->system->piece[contact->source]) + 0.5) / 2;
  const sx_pose *pose = &state->pose;
  for (int moves = 0;; moves++) {
    place_anchors(state, middle, contact->foot);
    if (fabs(pose->along) < EXACT_FOOT * pose->speed[1] || moves == MOST_MOVES) return;
    const int target = contact->target;
    contact->foot =
        move_along(state->system, contact, contact->foot, pose->along / sx_max(pose->opening, 0.5));
    if (contact->target == target && contact->foot == pose->t[1]) return;
  }
}

/* How far the target's anchor is from the foot of the patch's centre. */
SX_INLINE double foot_shift(const contact_state *state, const sx_patch *patch)
{
  const sx_pose *pose = &state->pose;
  const double *fibre = state->setting.fibre[1];
  const double shift = pose->along + patch->centre * pose->tangent.x;
  return sx_min(sx_max(shift, fibre[0]), fibre[1]);
}

SX_INLINE bool has_drifted(const contact_state *state, const sx_patch *patch)
{
  const double *speed = state->pose.speed;
  return sx_max(fabs(patch->centre), fabs(foot_shift(state, patch))) >
         DRIFT * sx_min(sx_min(speed[0], speed[1]), state->setting.law->touch[0]);
}

/* Moves the anchors to the patch's centre, and carries the spring and the slip along. */
static void follow_patch(contact_state *state, sx_patch *patch, sx_friction_memory *memory,
                         sx_vector *slip)
{
  const sx_pose *pose = &state->pose;
  sx_friction_contact *contact = state->contact;
  sx_vector *carried[] = {&memory->spring.force, &memory->spring.drag, slip};
  for (int n = 0; n < 3; n++) *carried[n] = sx_out_of_frame(pose, *carried[n]);
  for (int moves = 0; moves < MOST_MOVES && has_drifted(state, patch); moves++) {
    const sx_piece *source = &state->system->piece[contact->source];
    const double source_t =
        pose->t[0] + 2 * patch->centre / (source->before_length + source->after_length);
    const double shift = foot_shift(state, patch) / sx_max(pose->opening, 0.5);
    place_anchors(state, source_t, move_along(state->system, contact, pose->t[1], shift));
    find_setting(state);
    *patch = find_patch(state);
  }
  for (int n = 0; n < 3; n++) *carried[n] = sx_into_frame(pose, *carried[n]);
  memory->target = sx_anchor_on(&state->system->beads, contact->target, pose->t[1]);
}

/* Forces reach the beads through levers: the offset, over a bond and over the crossing's sine. */
SX_INLINE sx_grip find_grip(const contact_state *state, const sx_patch *patch, sx_clock clock)
{
  const sx_pose *pose = &state->pose;
  const double per_bond = sx_max(pose->per_speed[0], pose->per_speed[1]);
  double lever = sx_dot(pose->offset, pose->offset) * per_bond * per_bond;
  if (pose->gripped > 0)
    lever *= 1 + pose->gripped * pose->gripped / sx_sine_squared(pose->reference);
  clock.throw_per_acceleration *= 1 + lever;
  return (sx_grip){patch->limit, state->setting.friction->gamma * patch->length,
                   state->setting.range->scale,
                   sx_stable_stiffness(&state->system->beads, state->contact->source,
                                       state->contact->target, clock)};
}

SX_INLINE bool holds(const contact_state *state, const sx_patch *patch)
{
  return state->setting.strength != 0 &&
         (patch->limit > 0 || state->setting.friction->gamma * patch->length > 0);
}

/* Returns the work done against it. Afterwards the memory has anchors if the contact holds. */
SX_INLINE double advance(contact_state *state, sx_friction_memory *memory, sx_clock clock)
{
  sx_friction_contact *contact = state->contact;
  const sx_beads *beads = &state->system->beads;
  const bool anchored = sx_is_anchored(memory);
  if (anchored)
    place_anchors(state, memory->source.t, memory->target.t);
  else
    start_contact(state);
  find_setting(state);
  sx_vector slip =
      anchored && !contact->reshaped ? sx_find_slip(&state->pose, memory) : sx_xyz(0, 0, 0);
  const double per_time = clock.elapsed > 0 && !contact->reshaped ? 1 / clock.elapsed : 0;
  contact->reshaped = false;
  sx_patch patch = find_patch(state);
  if (!holds(state, &patch)) {
    const double work = anchored ? sx_dot(sx_resistance(&memory->spring), slip) / 2 : 0;
    if (anchored) *memory = (sx_friction_memory){.along = 0};
    contact->foot = state->pose.t[1];
    return work;
  }
  if (!anchored) {
    memory->source = sx_anchor_on(beads, contact->source, 0);
    memory->target = sx_anchor_on(beads, contact->target, 0);
  }
  if (has_drifted(state, &patch)) follow_patch(state, &patch, memory, &slip);
  sx_remember_pose(memory, &state->pose);
  const sx_grip grip = find_grip(state, &patch, clock);
  memory->spring.force = sx_normal_part(memory->spring.force, patch.normal);
  return sx_stretch_spring(&memory->spring, sx_normal_part(slip, patch.normal), &grip, per_time);
}

/* It leaves the outcomes at zero. */
static void gather_loads(const sx_system *system)
{
  sx_friction_contact *contacts = system->frictions.contacts.items;
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++) {
    const sx_type_pair *types = &system->pairs.type_pairs[n / SX_LISTS];
    const sx_contact_list *list = &types->lists[n % SX_LISTS];
    const bool symmetric = n % SX_LISTS == sx_list_index(SX_PLUG_CONTACT, 0);
    const int *contact_of = list->contacts.items;
    const sx_pair *pairs = list->pairs.items;
    sx_outcome *outcome = list->outcomes.items;
    for (size_t at = 0; types->friction.mu > 0 && at < list->outcomes.count; at++) {
      const sx_vector slope = sx_vector_of(outcome[at].by_shift);
      outcome[at] = (sx_outcome){0};
      if (contact_of[at] < 0) continue;
      sx_friction_contact *contact = &contacts[contact_of[at]];
      const double sign = symmetric && contact->source != pairs[at].source ? 1 : -1;
      contact->push = sx_add_scaled(contact->push, sign * types->friction.mu, slope);
    }
  }
}

void sx_add_friction(sx_system *system, sx_tally *tally, sx_clock clock)
{
  sx_frictions *frictions = &system->frictions;
  sx_friction_memory *memories = frictions->history->memories.items;
  gather_loads(system);
  const bool ribbons = sx_norm(sx_vector_of(system->pairs.axis)) > 0;
  contact_state state = {.system = system, .axis = ribbons ? system->pairs.axis : NULL};
  double work = 0, stored = 0;
  for (size_t n = 0; n < frictions->contacts.count; n++) {
    sx_friction_contact *contact = state.contact =
        (sx_friction_contact *)frictions->contacts.items + n;
    work += advance(&state, &memories[n], clock);
    contact->push = contact->force = sx_xyz(0, 0, 0);
    if (!sx_is_anchored(&memories[n])) continue;
    stored += sx_stored_energy(&memories[n].spring);
    sx_gradient slope[2];
    sx_pull_slip(&state.pose, sx_resistance(&memories[n].spring), ribbons, slope);
    contact->force = sx_vector_of(slope[1].bead);
    const int both[2] = {contact->source, contact->target};
    for (int side = 0; side < 2; side++) {
      sx_gradient_add(&tally->gradient[both[side]], &slope[side]);
      if (tally->moment[0])
        sx_tally_details(tally, system->piece, both, side, &slope[side], INFINITY);
    }
  }
  frictions->history->work += work;
  frictions->stored = stored;
}

void sx_visit_frictions(const sx_system *system, sx_friction_visitor *visit, void *data)
{
  const sx_frictions *frictions = &system->frictions;
  const sx_friction_contact *contact = frictions->contacts.items;
  for (size_t n = 0; frictions->history && n < frictions->contacts.count; n++, contact++)
    if (sx_dot(contact->force, contact->force) > 0)
      visit(data, contact->source, contact->target, contact->force.at);
}
