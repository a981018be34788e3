#include "system/wall_friction.h"

#include "contact/friction_pose.h"
#include "geometry/piece_line.h"

static double number_of(const sx_wall_plane *plane)
{
  return -(1 + 2 * plane->dimension + (plane->side < 0));
}

static const sx_friction_memory *recall(const sx_system *system, const sx_wall *wall, int bead)
{
  const sx_history *history = system->frictions.history;
  const sx_friction_memory *memory = sx_memories_of(history, bead);
  for (int n = 0; n < sx_span_of(history, bead)->count; n++)
    if (memory[n].anchor[1].bead == number_of(&wall->plane) &&
        memory[n].anchor[0].bead == (double)sx_bead_id(&system->beads, bead))
      return &memory[n];
  return NULL;
}

/* The host may have wrapped the bead into its box, which is longer than a bond. */
static sx_vector shortest_step(const sx_box *box, sx_vector step, double bond)
{
  if (sx_dot(step, step) < bond * bond) return step;
  sx_vector fractions = sx_box_fractions(box, step);
  for (int k = 0; k < 3; k++) fractions.at[k] = box->periodic[k] ? round(fractions.at[k]) : 0;
  return sx_minus(step, sx_box_step(box, fractions));
}

bool sx_add_wall_friction(sx_system *system, sx_wall *wall, int bead, sx_wall_contact *contact,
                          sx_clock clock, sx_array *memories)
{
  const sx_beads *beads = &system->beads;
  const sx_grip grip = {
      contact->limit, wall->friction.gamma * contact->length, wall->range[beads->type[bead]].scale,
      sx_stable_stiffness(sx_bead_mass(beads, bead), 0, clock.throw_per_acceleration)};
  if (contact->limit == 0 && contact->length == 0) return true;
  const sx_piece *piece = &system->piece[bead];
  const sx_centre_line line = sx_line_of_piece(piece);
  const sx_friction_memory *old = recall(system, wall, bead);
  sx_friction_memory memory = old ? *old : (sx_friction_memory){.state.along = 0};
  const bool measured =
      old && !sx_relink_anchor(&memory.anchor[0], &memory.state.t[0], beads, bead).reshaped;
  sx_vector slip = sx_xyz(0, 0, 0);
  if (measured)
    slip = shortest_step(&system->walls.box,
                         sx_minus(sx_line_position(&line, memory.state.t[0]), memory.state.offset),
                         piece->after_length);
  slip.at[wall->plane.dimension] = 0;
  system->frictions.history->work +=
      sx_stretch_spring(&memory.state.spring, slip, &grip, measured ? sx_per_time(clock) : 0);
  system->frictions.stored += sx_stored_energy(&memory.state.spring);

  const sx_gradient slope = sx_gradient_of(
      sx_anchor_slope(contact->centre, sx_resistance(&memory.state.spring), sx_xyz(0, 0, 0)), 0);
  sx_gradient_add(&contact->gradient, &slope);
  for (int k = 0; k < 3; k++) wall->friction_force[k] += slope.bead[k];
  memory.state.t[0] = contact->centre;
  memory.anchor[0] = sx_anchor_on(beads, bead);
  memory.anchor[1].bead = number_of(&wall->plane);
  memory.state.offset = sx_line_position(&line, contact->centre);
  return sx_array_append(memories, &memory, 1, sizeof memory, &(sx_problem){""});
}
