#include "system/faces.h"

#include "numerics/vector.h"
#include "system/system.h"

#include <stdlib.h>

/* Walks go this much deeper than the kernel needs, so that the list of pairs outlasts a strain. */
static const double SPARE = 1.03;

/* `outside` is the bead across a change of shape, or SX_NO_BEAD at an end. */
typedef struct {
  int bead, outside;
} face_start;

/* `face` is 0 if the walk came from the piece's back, and 1 if from its front. */
typedef struct {
  int bead, face;
  double depth;
} path_step;

static bool is_step(const sx_system *system, int i, int other)
{
  const int *outline = system->faces.outline, *type = system->beads.type;
  return other >= 0 && outline[type[other]] != outline[type[i]] && outline[type[other]] &&
         outline[type[i]];
}

static bool make_room(sx_faces *faces, int known)
{
  if (known < faces->capacity) return true;
  free(faces->flags);
  free(faces->listed);
  free(faces->depths);
  faces->capacity = known + known / 8 + 1;
  /* From calloc, so that pages which are never written take no memory. */
  faces->flags = calloc(faces->capacity, sizeof *faces->flags);
  faces->listed = calloc(faces->capacity, sizeof *faces->listed);
  faces->depths = calloc(faces->capacity, sizeof *faces->depths);
  if (!faces->flags || !faces->listed || !faces->depths) faces->capacity = 0;
  return faces->capacity;
}

bool sx_faces_find(sx_system *system)
{
  const sx_beads *beads = &system->beads;
  sx_faces *faces = &system->faces;
  faces->starts.count = 0;
  if (!make_room(faces, beads->known)) return false;
  for (int i = 0; i < beads->known; i++) {
    if (!sx_has_piece(beads, i)) continue;
    const sx_link link = beads->link[i];
    const bool has[2] = {link.before == SX_NO_BEAD || is_step(system, i, link.before),
                         is_step(system, i, link.after)};
    for (int face = 0; face < 2; face++)
      if (has[face] &&
          !sx_array_append(&faces->starts, &(face_start){i, face ? link.after : link.before}, 1,
                           sizeof(face_start), &(sx_problem){""}))
        return false;
  }
  return !faces->starts.count ||
         sx_array_reserve(&faces->path, beads->known + 1, sizeof(path_step));
}

static sx_vector bond_between(const sx_beads *beads, int from, int to)
{
  return sx_minus(sx_vector_of(beads->position[to]), sx_vector_of(beads->position[from]));
}

/* `bond` is the piece's towards the face. */
static sx_nearness nearness(const sx_system *system, int i, double depth, double bond)
{
  const sx_face_need need = system->faces.need[system->beads.type[i]];
  const double least = depth - (0.5 + SX_WIDEST_BLEND) * bond;
  if (depth - bond / 2 < need.shallow) return SX_SHALLOW;
  return depth < need.length || least < need.depth ? SX_NEAR_FACE : SX_DEEP;
}

static sx_nearness nearness_of(const sx_system *system, int i, int face, double spare)
{
  const sx_piece *piece = &system->piece[i];
  if (!(system->faces.flags[i] & SX_BACK_NEAR << face)) return SX_DEEP;
  return nearness(system, i, system->faces.depths[i].behind[face] / spare,
                  face ? piece->after_length : piece->before_length);
}

/* Fills the path, and returns its length. */
static int walk(const sx_system *system, face_start start)
{
  const sx_beads *beads = &system->beads;
  path_step *path = system->faces.path.items;
  int from = start.outside, bead = start.bead, count = 0;
  double depth = from < 0 ? 0 : sx_norm(bond_between(beads, from, bead)) / 2;
  while (count < beads->known) {
    const sx_link link = beads->link[bead];
    const int face = from >= 0 && sx_link_to(beads, bead, from);
    const int next = face ? link.before : link.after;
    path[count++] = (path_step){bead, face, depth};
    if (next < 0 || is_step(system, bead, next)) break;
    const double bond = sx_norm(bond_between(beads, bead, next));
    depth += bond;
    if (nearness(system, start.bead, depth / SPARE, bond) == SX_DEEP) break;
    from = bead;
    bead = next;
  }
  return count;
}

static void set_depth(sx_system *system, int i, int face, double depth, bool holds_face)
{
  sx_faces *faces = &system->faces;
  faces->flags[i] |= (holds_face ? SX_BACK_NEAR | SX_BACK_FACE : SX_BACK_NEAR) << face;
  faces->depths[i].behind[face] = depth;
  faces->outgrown |= nearness_of(system, i, face, 1) > faces->listed[i];
}

void sx_faces_measure(sx_system *system)
{
  const sx_faces *faces = &system->faces;
  const path_step *path = faces->path.items;
  memset(faces->flags, 0, system->beads.known);
  for (size_t n = 0; n < faces->starts.count; n++) {
    const int count = walk(system, ((const face_start *)faces->starts.items)[n]);
    for (int k = 0; k < count; k++)
      if (path[k].bead < system->beads.owned)
        set_depth(system, path[k].bead, path[k].face, path[k].depth, k == 0);
  }
}

/* The sign says whether the piece holds the face. */
void sx_faces_read(const sx_faces *faces, int i, double values[2])
{
  for (int face = 0; face < 2; face++)
    values[face] = !(faces->flags[i] & SX_BACK_NEAR << face) ? INFINITY
                   : faces->flags[i] & SX_BACK_FACE << face  ? -faces->depths[i].behind[face]
                                                             : faces->depths[i].behind[face];
}

void sx_faces_write(sx_system *system, int i, const double values[2])
{
  for (int face = 0; face < 2; face++)
    if (values[face] < INFINITY)
      set_depth(system, i, face, fabs(values[face]), signbit(values[face]));
}

void sx_faces_list(sx_system *system)
{
  sx_faces *faces = &system->faces;
  for (int i = 0; i < system->beads.known; i++) {
    faces->listed[i] = faces->flags[i] ? SX_NEAR_FACE : SX_DEEP;
    for (int face = 0; faces->flags[i] && face < 2; face++)
      if (nearness_of(system, i, face, SPARE) == SX_SHALLOW) faces->listed[i] = SX_SHALLOW;
  }
  faces->outgrown = false;
}

void sx_faces_free(sx_faces *faces)
{
  free(faces->outline);
  free(faces->need);
  free(faces->flags);
  free(faces->listed);
  free(faces->depths);
  free(faces->starts.items);
  free(faces->path.items);
}

static double slope_at(const sx_system *system, const path_step *step)
{
  const sx_gradient *slope = &system->gradient[step->bead];
  return step->bead >= system->beads.owned ? 0
         : step->face                      ? slope->front_depth
                                           : slope->back_depth;
}

/* Each bead takes the virial of the bonds that make up its own depth. */
static void add_virials(const sx_system *system, face_start start, int count,
                        const sx_face_results *results)
{
  const path_step *path = system->faces.path.items;
  double of_depth[6] = {0};
  for (int k = 0; k < count; k++) {
    const int from = k ? path[k - 1].bead : start.outside, bead = path[k].bead;
    if (from >= 0) {
      const sx_vector bond = bond_between(&system->beads, from, bead);
      sx_add_virial(of_depth, bond.at, sx_scale((k ? 1 : 0.5) / sx_norm(bond), bond).at);
    }
    const double slope = slope_at(system, &path[k]);
    for (int n = 0; slope != 0 && n < 6; n++) {
      if (results->virial) results->virial[n] += slope * of_depth[n];
      if (results->bead_virial) results->bead_virial[bead][n] += slope * of_depth[n];
    }
  }
}

static void pull_bonds(const sx_system *system, face_start start, int count,
                       const sx_face_results *results)
{
  const sx_beads *beads = &system->beads;
  const path_step *path = system->faces.path.items;
  double tension = 0;
  sx_vector lever = sx_xyz(0, 0, 0); /* times the tension: from the contacts to the present bead */
  for (int k = count - 1; k >= (start.outside < 0); k--) {
    const int from = k ? path[k - 1].bead : start.outside, bead = path[k].bead;
    tension += slope_at(system, &path[k]);
    for (int a = 0; results->centroid && bead < beads->owned && a < 3; a++)
      lever.at[a] += results->moment[bead][3 * a + path[k].face];
    if (tension == 0 && !results->centroid) continue;
    const sx_vector bond = bond_between(beads, from, bead);
    const sx_vector pull = sx_scale((k ? 1 : 0.5) / sx_norm(bond), bond);
    for (int a = 0; results->force && a < 3; a++) {
      results->force[from][a] += tension * pull.at[a];
      results->force[bead][a] -= tension * pull.at[a];
    }
    const sx_vector next_lever = sx_add_scaled(lever, -tension, bond);
    for (int n = 0; results->centroid && n < 9; n++) {
      results->centroid[bead][n] -= lever.at[n / 3] * pull.at[n % 3];
      results->centroid[from][n] += next_lever.at[n / 3] * pull.at[n % 3];
    }
    lever = next_lever;
  }
}

void sx_faces_pull(const sx_system *system, const sx_face_results *results)
{
  const sx_faces *faces = &system->faces;
  for (size_t n = 0; n < faces->starts.count; n++) {
    const face_start start = ((const face_start *)faces->starts.items)[n];
    const int count = walk(system, start);
    if (results->virial || results->bead_virial) add_virials(system, start, count, results);
    if (results->force || results->centroid) pull_bonds(system, start, count, results);
  }
}
