#include "generate/pack_contacts.h"

#include "generate/rod_grid.h"

#include <stdlib.h>

enum { MOST_PAIRS = 1 << 24, MOST_PAIRS_A_CAPSULE = 200 };
/* Pairs are listed within so many widths of touching, and again when this share of the capsules has
 * moved half as far. */
static const double skin = 0.4, most_strays = 0.1;
/* A capsule that stays pressed deeper than `aim` margins swells by `gain` of the excess each step,
 * up to two margins. That clears the few hardest contacts without a wide margin for all. */
static const double aim = 0.6, gain = 0.01;

struct sx_contact_memory {
  double swell, deepest;
  sx_vector listed; /* where the capsule's middle was when the pairs were */
};

typedef struct {
  int one, other;
  float asleep; /* they cannot touch until they have travelled so far together */
  int image[3];
} capsule_pair;

bool sx_pack_contacts_start(sx_pack_contacts *contacts, const sx_strands *set, sx_problem *problem)
{
  contacts->capsules = (sx_capsules){.set = set, .shapes = contacts->packing->shapes};
  if (!sx_capsules_start(&contacts->capsules, contacts->width, problem)) return false;
  contacts->memory = calloc(contacts->capsules.count, sizeof *contacts->memory);
  return contacts->memory || sx_fail(problem, "out of memory");
}

void sx_pack_contacts_free(sx_pack_contacts *contacts)
{
  sx_capsules_free(&contacts->capsules);
  free(contacts->memory);
  free(contacts->pairs.items);
}

typedef struct {
  sx_pack_contacts *contacts;
  int one, fibre;
  sx_problem *problem;
} listing;

/* Capsules of one fibre never push if they are too near along it for a turn back. */
static bool are_neighbours(const sx_pack_contacts *contacts, int one, int other, const int image[3])
{
  const sx_capsules *all = &contacts->capsules;
  const sx_capsule *a = &all->bodies[one], *b = &all->bodies[other];
  const sx_stretch *from = &all->stretches[all->stretch_of[one]];
  const double along = all->stretches[all->stretch_of[other]].arc - from->arc;
  const sx_vector winding = sx_strand_at(all->set, from->fibre)->winding;
  const sx_vector shift = sx_box_step(&all->set->box, sx_xyz(image[0], image[1], image[2]));
  const double near = sx_norm(a->half) + sx_norm(b->half) +
                      2 * (a->radius + b->radius + contacts->packing->gap + contacts->margin);
  for (int laps = -(from->loop > 0); laps <= (from->loop > 0); laps++)
    if (fabs(along + laps * from->loop) < near &&
        sx_norm(sx_add_scaled(shift, -laps, winding)) < a->radius)
      return true;
  return false;
}

static bool list_pair(void *context, const sx_rod *rod, int other, const int image[3])
{
  const listing *of = context;
  sx_pack_contacts *contacts = of->contacts;
  if (rod->fibre == of->fibre && are_neighbours(contacts, of->one, other, image)) return false;
  if (contacts->pairs.count > MOST_PAIRS + MOST_PAIRS_A_CAPSULE * (size_t)contacts->capsules.count)
    return !sx_fail(of->problem, "too many beads crowd one place for --pack; check the units of "
                                 "the shape, or raise --spacing");
  const capsule_pair pair = {of->one, other, -INFINITY, {image[0], image[1], image[2]}};
  return !sx_array_append(&contacts->pairs, &pair, 1, sizeof pair, of->problem);
}

static sx_rod rod_of(const sx_capsules *all, int capsule)
{
  const int fibre = all->stretches[all->stretch_of[capsule]].fibre;
  return (sx_rod){all->bodies[capsule].middle, all->bodies[capsule].half, fibre,
                  sx_strand_at(all->set, fibre)->kind};
}

static bool list_pairs(sx_pack_contacts *contacts, sx_problem *problem)
{
  const sx_packing *packing = contacts->packing;
  sx_capsules *all = &contacts->capsules;
  sx_rod_grid grid = {.box = all->set->box, .shapes = packing->shapes, .kinds = packing->kinds};
  double bow = 0;
  for (int i = 0; i < all->count; i++) {
    const sx_rod rod = rod_of(all, i);
    for (int k = 0; k < 3; k++)
      grid.most_half.at[k] = sx_max(grid.most_half.at[k], fabs(rod.half.at[k]));
    bow = sx_max(bow, all->bodies[i].radius - packing->shapes[rod.kind].half[0]);
    contacts->memory[i].listed = rod.middle;
    all->bodies[i].travel = 0;
  }
  grid.gap = packing->gap + contacts->margin + sx_max(skin * contacts->width, 2 * bow);
  contacts->pairs.count = 0;
  contacts->listed = sx_rod_grid_start(&grid, all->count, problem);
  for (int i = 0; contacts->listed && i < all->count; i++) {
    const sx_rod rod = rod_of(all, i);
    listing of = {contacts, i, rod.fibre, problem};
    contacts->listed =
        sx_rod_grid_add(&grid, &rod, problem) && !sx_rod_grid_search(&grid, &rod, list_pair, &of);
  }
  sx_rod_grid_free(&grid);
  return contacts->listed;
}

/* Swells the capsules, and returns how many have strayed from where they were listed. */
static int update_memory(sx_pack_contacts *contacts)
{
  const double far = skin * contacts->width / 2;
  int strays = 0;
  for (int i = 0; i < contacts->capsules.count; i++) {
    sx_capsule *body = &contacts->capsules.bodies[i];
    sx_contact_memory *of = &contacts->memory[i];
    const double wanted = of->swell + gain * (of->deepest - aim * contacts->margin);
    of->swell = sx_min(2 * contacts->margin, sx_max(0, wanted));
    of->deepest = 0;
    body->radius += of->swell;
    body->travel += of->swell;
    const sx_vector moved = sx_minus(body->middle, of->listed);
    strays += sx_dot(moved, moved) > far * far;
  }
  return strays;
}

/* Where two axes meet, any direction across both will do. */
static sx_vector across(sx_vector a, sx_vector b)
{
  const sx_vector normal = sx_cross(a, b);
  if (sx_norm(normal) > 1e-6 * sx_norm(a) * sx_norm(b)) return sx_unit(normal);
  if (sx_norm(a) == 0 || fabs(a.z) > 0.7 * sx_norm(a)) return sx_xyz(1, 0, 0);
  return sx_xyz(0, 0, 1);
}

static void push_pair(sx_pack_contacts *contacts, capsule_pair *pair, sx_pack_tally *tally)
{
  sx_capsule *a = &contacts->capsules.bodies[pair->one],
             *b = &contacts->capsules.bodies[pair->other];
  if (a->travel + b->travel < pair->asleep * contacts->width) return;
  sx_vector apart = sx_minus(b->middle, a->middle);
  for (int k = 0; k < 3; k++)
    apart.at[k] += pair->image[k] * contacts->capsules.set->box.edge[k].at[k];
  double along[2];
  const sx_vector between = sx_between_segments(apart, a->half, b->half, along);
  const double distance = sx_norm(between);
  const double depth = a->radius + b->radius + contacts->packing->gap + contacts->margin - distance;
  pair->asleep = (float)((a->travel + b->travel - depth) / contacts->width);
  if (depth <= 0) return;
  const double push = contacts->stiffness * depth;
  const sx_vector force = distance > 1e-6 * depth ? sx_scale(push / distance, between)
                                                  : sx_scale(push, across(a->half, b->half));
  a->force = sx_minus(a->force, force);
  b->force = sx_plus(b->force, force);
  a->moment = sx_add_scaled(a->moment, -along[0], force);
  b->moment = sx_add_scaled(b->moment, along[1], force);
  a->load += push;
  b->load += push;
  sx_contact_memory *first = &contacts->memory[pair->one], *second = &contacts->memory[pair->other];
  const double unswollen = depth - first->swell - second->swell;
  first->deepest = sx_max(first->deepest, unswollen);
  second->deepest = sx_max(second->deepest, unswollen);
  tally->energy += depth * depth;
  if (unswollen > contacts->margin) sx_pack_fault(tally, a->middle);
}

bool sx_pack_contacts_push(sx_pack_contacts *contacts, bool thorough, sx_vector *forces,
                           sx_pack_tally *tally, sx_problem *problem)
{
  sx_capsules_move(&contacts->capsules);
  const bool stale = update_memory(contacts) > most_strays * contacts->capsules.count;
  if ((thorough || stale || !contacts->listed) && !list_pairs(contacts, problem)) return false;
  capsule_pair *pairs = contacts->pairs.items;
  for (size_t i = 0; i < contacts->pairs.count; i++) push_pair(contacts, &pairs[i], tally);
  sx_capsules_pass_forces(&contacts->capsules, forces);
  return true;
}
