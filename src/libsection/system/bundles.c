#include "system/bundles.h"

#include "geometry/stretches.h"

#include <stdlib.h>

/* Of a parameter: the rounding of a link's floats, and how far from a piece's middle a walk starts,
 * so that evenly staggered beads do not lead it to the very end of a piece. */
static const float SLACK = 1e-5F, OFF_MIDDLE = 0.0137F;

typedef struct {
  int64_t id, fibre;
  int rank, index; /* of its owner, and there */
  float middle;    /* of its piece's parameter */
  int size;        /* 0 until a walk has passed it */
} member;

/* These ranges of two pieces' parameters lie side by side. */
typedef struct {
  int64_t bead[2]; /* IDs, and on the first rank then indices of members */
  float range[2][2];
} side_link;

static bool add_links(void *context, const int bead[2], const sx_piece_pair *pair)
{
  (void)bead;
  sx_bundles *bundles = context;
  const sx_swept_piece *piece = pair->piece;
  sx_stretch found[SX_MOST_STRETCHES];
  for (int n = sx_find_stretches(&piece[0], &piece[1], pair->limit, pair->tolerance, found); n--;) {
    const double *own = found[n].own, *foot = found[n].foot;
    const side_link link = {{pair->id[0], pair->id[1]},
                            {{(float)own[0], (float)own[1]}, {(float)foot[0], (float)foot[1]}}};
    if (own[1] - own[0] > SLACK &&
        sx_degrees_between(sx_line_tangent(&piece[0].line, (own[0] + own[1]) / 2),
                           sx_line_tangent(&piece[1].line, (foot[0] + foot[1]) / 2)) <
            bundles->degrees &&
        !sx_array_append(&bundles->links, &link, 1, sizeof link, &(sx_problem){""}))
      return false;
  }
  return true;
}

bool sx_bundles_add(sx_bundles *bundles, sx_system *system, sx_nearness_query *query,
                    double (*result)[2])
{
  const sx_beads *beads = &system->beads;
  if (!sx_prepare_query(system, query)) return false;
  for (int i = 0; i < beads->owned; i++) {
    if (result[i][0] != 0 || !sx_is_asked_for(beads, query, i)) continue;
    const sx_swept_piece piece = sx_swept_piece_of(system, i, NULL);
    const member own = {.id = sx_bead_id(beads, i),
                        .fibre = sx_fibre_of(query, i),
                        .rank = system->host.rank,
                        .index = i,
                        .middle = (float)(piece.start + piece.stop) / 2};
    result[i][0] = (double)own.fibre;
    if (!sx_array_append(&bundles->members, &own, 1, sizeof own, &(sx_problem){""}))
      return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  }
  return sx_visit_near_pieces(system, query, add_links, bundles);
}

/* Compares what begins with an ID. */
static int by_id(const void *one, const void *other)
{
  const int64_t a = *(const int64_t *)one, b = *(const int64_t *)other;
  return (a > b) - (a < b);
}

static int by_beads(const void *one, const void *other)
{
  const side_link *a = one, *b = other;
  const int k = a->bead[0] == b->bead[0], order = by_id(&a->bead[k], &b->bead[k]);
  return order ? order : (a->range[0][0] > b->range[0][0]) - (a->range[0][0] < b->range[0][0]);
}

typedef struct {
  size_t bead;
  float t;
} stop;

typedef struct {
  member *members; /* by ascending ID */
  size_t count;
  const side_link *links;
  size_t *ends;   /* twice the index of a link, plus the side of it */
  size_t *first;  /* by member, and one more: where its ends start */
  size_t *fibre;  /* by member: an index for its fibre */
  size_t *met_by; /* by that: the last walk that met the fibre, from 1 */
  stop *path;
} graph;

static size_t index_of(const graph *all, int64_t id)
{
  size_t low = 0;
  for (size_t high = all->count - 1; low < high;) {
    const size_t middle = (low + high) / 2;
    if (all->members[middle].id < id)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static bool index_fibres(graph *all)
{
  struct {
    int64_t fibre;
    size_t member;
  } *sorted = malloc(all->count * sizeof *sorted);
  if (!sorted) return false;
  for (size_t i = 0; i < all->count; i++)
    sorted[i].fibre = all->members[i].fibre, sorted[i].member = i;
  qsort(sorted, all->count, sizeof *sorted, by_id);
  for (size_t n = 0, fibre = 0; n < all->count; n++) {
    fibre += n > 0 && sorted[n].fibre != sorted[n - 1].fibre;
    all->fibre[sorted[n].member] = fibre;
  }
  free(sorted);
  return true;
}

static void index_links(graph *all, side_link *links, size_t count)
{
  if (count) qsort(links, count, sizeof *links, by_beads);
  for (size_t end = 0; end < 2 * count; end++) {
    int64_t *bead = &links[end / 2].bead[end % 2];
    *bead = (int64_t)index_of(all, *bead);
    all->first[*bead + 2]++;
  }
  for (size_t i = 0; i < all->count; i++) all->first[i + 2] += all->first[i + 1];
  for (size_t end = 0; end < 2 * count; end++)
    all->ends[all->first[links[end / 2].bead[end % 2] + 1]++] = end;
  all->links = links;
}

/* False if `t` is outside the link's range on that side. */
static bool step_across(const side_link *link, size_t side, float t, stop *next)
{
  const float *from = link->range[side], *to = link->range[1 - side];
  if (t < fminf(from[0], from[1]) - SLACK || t > fmaxf(from[0], from[1]) + SLACK) return false;
  const float share = fminf(fmaxf((t - from[0]) / (from[1] - from[0]), 0), 1);
  *next = (stop){(size_t)link->bead[1 - side], to[0] + share * (to[1] - to[0])};
  return true;
}

/* The count also serves each piece that the walk passes, so the time grows only as the links. */
static void walk_from(const graph *all, size_t start)
{
  size_t count = 1;
  all->path[0] = (stop){start, all->members[start].middle + OFF_MIDDLE};
  all->met_by[all->fibre[start]] = start + 1;
  for (size_t n = 0; n < count; n++) {
    const stop here = all->path[n];
    for (size_t at = all->first[here.bead]; at < all->first[here.bead + 1]; at++) {
      stop next;
      if (!step_across(&all->links[all->ends[at] / 2], all->ends[at] % 2, here.t, &next) ||
          all->met_by[all->fibre[next.bead]] == start + 1)
        continue;
      all->met_by[all->fibre[next.bead]] = start + 1;
      all->path[count++] = next;
    }
  }
  for (size_t n = 0; n < count; n++) {
    member *passed = &all->members[all->path[n].bead];
    if (!passed->size) passed->size = (int)count;
  }
}

static bool count_fibres(sx_bundles *bundles)
{
  const size_t count = bundles->members.count, links = bundles->links.count;
  if (!count) return true;
  qsort(bundles->members.items, count, sizeof(member), by_id);
  graph all = {.members = bundles->members.items,
               .count = count,
               .first = calloc(count + 2, sizeof(size_t)),
               .ends = calloc(2 * links + 1, sizeof(size_t)),
               .fibre = calloc(count, sizeof(size_t)),
               .met_by = calloc(count, sizeof(size_t)),
               .path = malloc(count * sizeof(stop))};
  const bool fits =
      all.first && all.ends && all.fibre && all.met_by && all.path && index_fibres(&all);
  if (fits) index_links(&all, bundles->links.items, links);
  for (size_t i = 0; fits && i < count; i++)
    if (!all.members[i].size) walk_from(&all, i);
  free(all.first);
  free(all.ends);
  free(all.fibre);
  free(all.met_by);
  free(all.path);
  return fits;
}

static int first_rank(const void *item, const void *context)
{
  (void)item, (void)context;
  return 0;
}

static int owner_of(const void *item, const void *context)
{
  (void)context;
  return ((const member *)item)->rank;
}

bool sx_bundles_finish(sx_bundles *bundles, const sx_host *host, double (*result)[2])
{
  if (!sx_deliver(host, &bundles->members, sizeof(member), first_rank, NULL) ||
      !sx_deliver(host, &bundles->links, sizeof(side_link), first_rank, NULL) ||
      !count_fibres(bundles) ||
      !sx_deliver(host, &bundles->members, sizeof(member), owner_of, NULL))
    return false;
  const member *members = bundles->members.items;
  for (size_t n = 0; n < bundles->members.count; n++) result[members[n].index][1] = members[n].size;
  return true;
}

void sx_bundles_free(sx_bundles *bundles)
{
  free(bundles->members.items);
  free(bundles->links.items);
}
