#include "system/springs.h"

#include "contact/stiffness.h"
#include "numerics/vector.h"
#include "system/system.h"

#include <stdlib.h>

/* The shares of their distance by which bonded atoms, and others, may shift in one step. */
static const double BOND_STEP = 0.2, PAIR_STEP = 0.1;
/* Two fibres beyond the cut-off may each move by this share of it. */
static const double CUTOFF_STEP = 0.3;

void sx_springs_clear(sx_springs *springs)
{
  springs->stiff.count = springs->slack.count = 0;
  springs->farthest_move = INFINITY;
  springs->energy_scale = 0;
}

void sx_springs_free(sx_springs *springs)
{
  free(springs->stiff.items);
  free(springs->slack.items);
}

static void add(sx_springs *springs, sx_spring *spring)
{
  /* Nothing that is not finite may reach GSL. */
  if (!isfinite(spring->along + spring->across + sx_norm(sx_vector_of(spring->normal)))) return;
  for (int n = 0; n < spring->count; n++) spring->atom[n] = springs->owner[spring->atom[n]];
  sx_array *list = spring->along + spring->across > 0 ? &springs->stiff : &springs->slack;
  if (list->count < list->capacity || sx_array_reserve(list, list->count + 1, sizeof *spring))
    ((sx_spring *)list->items)[list->count++] = *spring;
  else
    springs->out_of_memory = true;
}

static sx_vector from_to(const sx_springs *springs, int from, int to)
{
  return sx_minus(sx_vector_of(springs->position[to]), sx_vector_of(springs->position[from]));
}

void sx_add_distance_spring(sx_springs *springs, bool bonded, int i, int j, double slope,
                            double curvature)
{
  const sx_vector apart = from_to(springs, i, j);
  const double distance = sx_norm(apart), step = (bonded ? BOND_STEP : PAIR_STEP) * distance;
  const sx_vector normal = sx_scale(1 / distance, apart);
  springs->energy_scale += fabs(slope) * distance;
  add(springs, &(sx_spring){bonded ? SX_BOND_SPRING : SX_CONTACT_SPRING,
                            2,
                            {i, j},
                            {-1, 1},
                            {normal.x, normal.y, normal.z},
                            sx_max(curvature, 0),
                            bonded ? sx_max(slope / distance, 0) : 0,
                            step,
                            step,
                            bonded ? step : INFINITY});
}

void sx_swing_angle(const double first[3], const double middle[3], const double last[3],
                    double turn, double swung[3][3])
{
  const sx_vector pivot = sx_vector_of(middle), arm = sx_minus(sx_vector_of(last), pivot);
  const sx_vector ahead = sx_unit(sx_minus(pivot, sx_vector_of(first)));
  const double length = sx_norm(arm);
  sx_vector aside = sx_normal_part(arm, ahead);
  double cosine = sx_dot(arm, ahead) / length, sine = sx_norm(aside) / length;
  if (!(sine > 1e-6))
    aside = sx_cross(ahead, fabs(ahead.x) < 0.7 ? sx_xyz(1, 0, 0) : sx_xyz(0, 1, 0));
  if (!(sine > 2 * turn)) sine = 2 * turn, cosine = copysign(sqrt(1 - sine * sine), cosine);
  aside = sx_scale(length / sx_norm(aside), aside);
  for (int n = 0; n < 3; n++) {
    const double by_sine = (n - 1) * turn, by_cosine = sqrt(1 - by_sine * by_sine);
    const sx_vector place =
        sx_add_scaled(sx_add_scaled(pivot, length * (cosine * by_cosine - sine * by_sine), ahead),
                      sine * by_cosine + cosine * by_sine, aside);
    memcpy(swung[n], place.at, sizeof swung[n]);
  }
}

/* v is the change of the second bond's direction, less that of the first. */
void sx_add_angle_spring(sx_springs *springs, const int atom[3], double slope, double curvature)
{
  const sx_vector before = from_to(springs, atom[0], atom[1]),
                  after = from_to(springs, atom[1], atom[2]);
  const double a = 1 / sx_norm(before), b = 1 / sx_norm(after);
  const sx_vector tangent = sx_unit(sx_add_scaled(sx_scale(a, before), b, after));
  const double sine = a * b * sx_norm(sx_cross(before, after));
  /* Out of the plane of the bend, the moment is all the stiffness. */
  const double stiffness = sx_max(sx_max(curvature, slope / sx_max(sine, 0.1)), 0);
  springs->energy_scale += stiffness;
  add(springs, &(sx_spring){SX_ANGLE_SPRING,
                            3,
                            {atom[0], atom[1], atom[2]},
                            {a, -a - b, b},
                            {tangent.x, tangent.y, tangent.z},
                            0,
                            stiffness,
                            INFINITY,
                            INFINITY,
                            INFINITY});
}

static sx_spring contact_spring(const sx_contact_spring *contact)
{
  const double *normal = contact->normal;
  return (sx_spring){.kind = SX_CONTACT_SPRING,
                     .normal = {normal[0], normal[1], normal[2]},
                     .along = contact->stiffness,
                     .across = contact->across,
                     .closing = contact->closing,
                     .opening = contact->opening,
                     .swing = INFINITY};
}

static void add_atom(sx_spring *spring, int atom, double weight)
{
  spring->atom[spring->count] = atom;
  spring->weight[spring->count++] = weight;
}

/* The weights of the beads in the place t of a piece. A ghost's neighbour may be missing, and the
 * ghost then stands in for it. */
static void add_place(sx_spring *spring, const sx_beads *beads, int i, double t, double sign)
{
  const sx_link link = beads->link[i];
  const bool end = link.before == SX_NO_BEAD;
  if (link.after == SX_NO_BEAD) t = 0; /* a particle */
  const double back = end ? 0 : (t - 0.5) * (t - 0.5) / 2,
               ahead = end ? t : (t + 0.5) * (t + 0.5) / 2;
  if (!end) add_atom(spring, link.before >= 0 ? link.before : i, sign * back);
  add_atom(spring, i, sign * (1 - back - ahead));
  add_atom(spring, link.after >= 0 ? link.after : i, sign * ahead);
}

static void add_pairs(sx_springs *springs, const sx_system *system, const sx_type_pair *types,
                      int index, bool turned)
{
  const sx_beads *beads = &system->beads;
  const sx_interaction interaction = sx_one_way(sx_list_interaction(system, types, index), turned);
  const sx_pieces pieces = sx_system_pieces(system);
  const sx_array *list = &types->lists[index].pairs;
  const sx_pair *pairs = list->items;
  springs->farthest_move = fmin(springs->farthest_move, CUTOFF_STEP * interaction.law->cutoff);
  for (size_t n = 0; n < list->count; n++) {
    const sx_pair pair = turned ? sx_turned_pair(pairs[n]) : pairs[n];
    const int source = pair.source, target = (int)pair.target;
    const bool primary = types->type[0] != types->type[1]
                             ? interaction.from == 0
                             : sx_bead_id(beads, source) <= sx_bead_id(beads, target);
    sx_contact_spring contact;
    if (!sx_pair_spring(system->pairs.kernel, &interaction, &pieces, pair, primary, &contact))
      continue;
    sx_spring spring = contact_spring(&contact);
    add_place(&spring, beads, source, contact.place[0], 1);
    add_place(&spring, beads, target, contact.place[1], -1);
    add(springs, &spring);
  }
}

static void add_wall(sx_springs *springs, const sx_system *system, const sx_wall *wall)
{
  const sx_beads *beads = &system->beads;
  springs->farthest_move = fmin(springs->farthest_move, 2 * CUTOFF_STEP * wall->cutoff);
  for (int i = 0; i < beads->owned; i++) {
    sx_contact_spring contact;
    if (!sx_walls_act_on(system, i) ||
        !sx_wall_spring(&wall->plane, wall->law[beads->type[i]], system->walls.axis[beads->type[i]],
                        &system->piece[i], &contact))
      continue;
    sx_spring spring = contact_spring(&contact);
    add_place(&spring, beads, i, contact.place[0], 1);
    add(springs, &spring);
  }
}

void sx_add_contact_springs(sx_springs *springs, const sx_system *system)
{
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++) {
    const sx_type_pair *types = &system->pairs.type_pairs[n / SX_LISTS];
    const int index = n % SX_LISTS, ways = sx_ways(index / 2);
    for (int way = 0; way < ways && types->interaction.strength != 0; way++)
      add_pairs(springs, system, types, index, way);
  }
  for (int n = 0; n < system->walls.count; n++) add_wall(springs, system, &system->walls.wall[n]);
}

static inline sx_vector strain_of(const sx_spring *spring, const double (*move)[3])
{
  sx_vector sum = sx_xyz(0, 0, 0);
  for (int n = 0; n < spring->count; n++)
    sum = sx_add_scaled(sum, spring->weight[n], sx_vector_of(move[spring->atom[n]]));
  return sum;
}

void sx_springs_multiply(const sx_springs *springs, const double (*move)[3], double (*result)[3])
{
  const sx_spring *spring = springs->stiff.items;
  for (size_t left = springs->stiff.count; left > 0; left--, spring++) {
    const sx_vector strain = strain_of(spring, move), normal = sx_vector_of(spring->normal);
    const sx_vector pull =
        sx_add_scaled(sx_scale(spring->across, strain),
                      (spring->along - spring->across) * sx_dot(strain, normal), normal);
    for (int n = 0; n < spring->count; n++)
      for (int k = 0; k < 3; k++) result[spring->atom[n]][k] += spring->weight[n] * pull.at[k];
  }
}

double sx_springs_strain(const sx_springs *springs, const double (*move)[3])
{
  double most = 0;
  for (int slack = 0; slack < 2; slack++) {
    const sx_array *list = slack ? &springs->slack : &springs->stiff;
    const sx_spring *spring = list->items;
    for (size_t left = list->count; left > 0; left--, spring++) {
      const sx_vector strain = strain_of(spring, move);
      const double along = sx_dot(strain, sx_vector_of(spring->normal));
      most = sx_max(along > 0 ? along / spring->opening : -along / spring->closing, most);
      if (spring->kind == SX_BOND_SPRING) most = sx_max(sx_norm(strain) / spring->swing, most);
    }
  }
  return most;
}
