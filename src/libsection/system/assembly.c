#include "system/assembly.h"

#include <math.h>
#include <stdlib.h>

/* Beads closer than this share of the longest bond give a piece no direction. */
static const double COINCIDENT = 1e-9;

/* What a ghost gets of its piece. It returns its whole gradient. */
typedef struct {
  double before[3], after[3], depths[2];
} piece_message;

_Static_assert(sizeof(piece_message) == SX_WIDEST_TO_GHOSTS * sizeof(double) &&
                   sizeof(sx_gradient) == SX_WIDEST_TO_OWNERS * sizeof(double),
               "hosts size their buffers by these");

static void read_piece(const sx_message *message, int i, double *values)
{
  const sx_piece *piece = &((sx_system *)message->data)->piece[i];
  piece_message *sent = (piece_message *)values;
  for (int k = 0; k < 3; k++) sent->before[k] = piece->before[k], sent->after[k] = piece->after[k];
  sx_faces_read(&((sx_system *)message->data)->faces, i, sent->depths);
}

static void write_piece(const sx_message *message, int i, const double *values)
{
  sx_system *system = message->data;
  const piece_message *sent = (const piece_message *)values;
  if (sx_is_particle_bead(&system->beads, i)) {
    sx_particle_at(&system->piece[i], system->beads.position[i]);
    return;
  }
  sx_piece_from_bonds(&system->piece[i], system->beads.position[i], sent->before, sent->after,
                      sx_is_end(&system->beads, i) ? SX_END_PIECE : SX_INNER_PIECE);
  sx_faces_write(system, i, sent->depths);
}

void sx_send_pieces(sx_system *system)
{
  sx_to_ghosts(&system->host, (sx_message){SX_WIDEST_TO_GHOSTS, system, read_piece, write_piece});
}

void sx_collect_gradient(sx_system *system)
{
  sx_to_owners(&system->host,
               (sx_message){SX_WIDEST_TO_OWNERS, system->gradient, sx_read_row, sx_add_row});
}

typedef struct {
  sx_system *system;
  double share;
  int *bad; /* by part: the first bead with a bad bond */
} build_job;

static bool is_good_bond(double length, double longest)
{
  return length > COINCIDENT * longest && length <= longest;
}

static void build_part(void *data, sx_part part)
{
  const build_job *job = data;
  const sx_beads beads = job->system->beads;
  job->bad[part.number] = SX_NO_BEAD;
  for (int i = (int)part.begin; i < (int)part.end; i++) {
    sx_piece *piece = &job->system->piece[i];
    if (!sx_has_piece(&beads, i)) {
      if (sx_is_particle_bead(&beads, i)) sx_particle_at(piece, beads.position[i]);
      continue;
    }
    sx_piece_through(piece, sx_is_end(&beads, i) ? NULL : beads.position[beads.link[i].before],
                     beads.position[i], beads.position[beads.link[i].after]);
    const double longest = job->share * job->system->longest_bond[beads.type[i]];
    if (is_good_bond(piece->before_length, longest) && is_good_bond(piece->after_length, longest))
      continue;
    job->bad[part.number] = i;
    return;
  }
}

static bool fail_bond(sx_system *system, int i, double longest_bond)
{
  const bool ahead = !is_good_bond(system->piece[i].after_length, longest_bond);
  const double length = ahead ? system->piece[i].after_length : system->piece[i].before_length;
  return sx_system_fail(system,
                        !isfinite(length)       ? SX_NOT_FINITE
                        : length > longest_bond ? SX_BOND_TOO_LONG
                                                : SX_BEADS_COINCIDE,
                        i, ahead ? system->beads.link[i].after : system->beads.link[i].before);
}

/* Frees before it grows, so that the old and the new arrays are never in memory together. */
static bool make_room(sx_system *system, int known)
{
  if (known < system->capacity) return true;
  free(system->piece);
  free(system->gradient);
  system->cleared = system->capacity = known + known / 8 + 1;
  system->piece = calloc(system->capacity, sizeof(sx_piece));
  system->gradient = calloc(system->capacity, sizeof(sx_gradient));
  if (system->piece && system->gradient) return true;
  system->capacity = 0;
  return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
}

bool sx_build_pieces(sx_system *system, double share)
{
  const int known = system->beads.known, parts = sx_parts(&system->host, system->beads.owned);
  if (!make_room(system, known)) return false;
  if (system->cleared < known)
    memset(system->gradient + system->cleared, 0, (known - system->cleared) * sizeof(sx_gradient));
  system->cleared = 0;
  int bad[parts];
  sx_in_parts(&system->host, parts, system->beads.owned, build_part,
              &(build_job){system, share, bad});
  for (int n = 0; n < parts; n++)
    if (bad[n] != SX_NO_BEAD)
      return fail_bond(system, bad[n], share * system->longest_bond[system->beads.type[bad[n]]]);
  return true;
}

/* An end piece's `before` is its `after`, so both pull on the one neighbour. */
static inline void push_beads(double (*force)[3], int i, sx_link link, sx_gradient *slope)
{
  const bool end = link.before == SX_NO_BEAD;
  const double turn = end ? -1 : 1;
  double *bead = force[i], *after = force[link.after], *before = end ? after : force[link.before];
  for (int k = 0; k < 3; k++) {
    const double back = turn * slope->before[k], ahead = slope->after[k];
    bead[k] += ahead - back - slope->bead[k];
    before[k] += back;
    after[k] -= ahead;
    slope->bead[k] = slope->before[k] = slope->after[k] = 0;
  }
  slope->energy = slope->back_depth = slope->front_depth = 0;
}

typedef struct {
  const sx_system *system;
  double (*force)[3];
  double *energy; /* by part */
  bool alone;
} force_job;

/* A thread writes only to its own beads, and leaves the pieces that reach past them. */
static inline bool stays_within(sx_link link, sx_part part)
{
  return (size_t)link.before - part.begin < part.end - part.begin &&
         (size_t)link.after - part.begin < part.end - part.begin;
}

static void push_part(void *data, sx_part part)
{
  const force_job job = *(force_job *)data;
  const sx_beads beads = job.system->beads;
  sx_gradient *gradient = job.system->gradient;
  double energy = 0;
  for (int i = (int)part.begin; i < (int)part.end; i++) {
    if (!sx_has_piece(&beads, i)) {
      if (!sx_is_particle_bead(&beads, i)) continue;
      energy += gradient[i].energy;
      for (int k = 0; k < 3; k++) job.force[i][k] -= gradient[i].bead[k];
      gradient[i] = (sx_gradient){.energy = 0};
      continue;
    }
    energy += gradient[i].energy;
    if (job.alone || stays_within(beads.link[i], part))
      push_beads(job.force, i, beads.link[i], &gradient[i]);
  }
  job.energy[part.number] = energy;
}

double sx_add_forces(sx_system *system, double (*force)[3], bool host_collects)
{
  const sx_beads *beads = &system->beads;
  const int parts = sx_parts(&system->host, beads->owned);
  /* A host that does not collect the forces on ghosts has no use for them: they are the buffer. */
  const size_t buffer = host_collects ? 0 : (beads->known - beads->owned) * sizeof *force;
  if (buffer) memset(force + beads->owned, 0, buffer);
  if (system->pairs.count) sx_faces_pull(system, &(sx_face_results){.force = force});
  double sums[parts], energy = 0;
  sx_in_parts(&system->host, parts, beads->owned, push_part,
              &(force_job){system, force, sums, parts == 1});
  for (int n = 0; n < parts; n++) {
    const sx_part part = sx_part_of(n, parts, beads->owned);
    energy += sums[n];
    for (int i = (int)part.begin; parts > 1 && i < (int)part.end; i++)
      if (!stays_within(beads->link[i], part) && sx_has_piece(beads, i))
        push_beads(force, i, beads->link[i], &system->gradient[i]);
  }
  system->cleared = beads->owned;
  if (!host_collects) sx_to_owners(&system->host, (sx_message){3, force, sx_read_row, sx_add_row});
  /* It may yet collect them, for the sake of other forces. */
  if (buffer) memset(force + beads->owned, 0, buffer);
  return energy;
}
