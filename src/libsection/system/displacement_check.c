#include "system/displacement_check.h"

#include "numerics/vector.h"
#include "system/system.h"

/* Choosing the pairs costs about as much as a force call. */
enum { SHORT_LIFE = 20, LONG_LIFE = 100 };
static const double LEAST_SKIN = 0.1, GROWTH = 1.5;

typedef struct {
  const sx_system *system;
  double *farthest_squared; /* by part; NULL to restart */
} survey;

static inline double visit(sx_vector *start, sx_vector point, bool restart, double farthest_squared)
{
  if (restart) *start = point;
  const sx_vector moved = sx_minus(point, *start);
  return sx_max(sx_dot(moved, moved), farthest_squared);
}

static void survey_part(void *data, sx_part part)
{
  const survey job = *(survey *)data;
  const sx_beads beads = job.system->beads;
  const bool restart = !job.farthest_squared;
  sx_vector *start = job.system->pairs.displacement.start.items;
  double most = 0;
  for (int i = (int)part.begin; i < (int)part.end; i++) {
    if (beads.link[i].after == SX_NO_BEAD && !sx_is_particle_bead(&beads, i)) continue;
    const sx_vector bead = sx_vector_of(beads.position[i]);
    most = visit(&start[i], bead, restart, most);
    if (i < beads.owned || !sx_has_piece(&beads, i)) continue;
    sx_vector *slot = start + beads.known + 2L * (i - beads.owned);
    most = visit(slot, sx_minus(bead, sx_vector_of(job.system->piece[i].before)), restart, most);
    most = visit(slot + 1, sx_plus(bead, sx_vector_of(job.system->piece[i].after)), restart, most);
  }
  if (!restart) job.farthest_squared[part.number] = most;
}

bool sx_displacement_restart(sx_system *system, double bond)
{
  sx_displacement_check *check = &system->pairs.displacement;
  if (check->ran_out && check->calls < SHORT_LIFE) check->skin *= GROWTH;
  if (check->calls > LONG_LIFE) check->skin /= GROWTH;
  check->skin = fmax(LEAST_SKIN * bond, fmin(check->skin, check->widest_skin));
  check->calls = 0;
  check->ran_out = false;

  const size_t known = system->beads.known, points = known + 2 * (known - system->beads.owned);
  if (!sx_array_reserve(&check->start, points, sizeof(sx_vector))) return false;
  check->start.count = points;
  sx_in_parts(&system->host, sx_parts(&system->host, known), known, survey_part,
              &(survey){system, NULL});
  return true;
}

bool sx_displacement_exceeded(sx_system *system)
{
  sx_displacement_check *check = &system->pairs.displacement;
  const int parts = sx_parts(&system->host, system->beads.known);
  double farthest_squared[parts];
  sx_in_parts(&system->host, parts, system->beads.known, survey_part,
              &(survey){system, farthest_squared});
  check->calls++;
  for (int n = 0; n < parts; n++)
    check->ran_out |= farthest_squared[n] > check->skin * check->skin / 4;
  return check->ran_out;
}
