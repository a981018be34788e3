#include "system/beads.h"

#include "numerics/vector.h"

#include <stdlib.h>

int sx_way_back(const sx_beads *beads, int start, int way, int other, double length)
{
  const sx_link *link = beads->link;
  int from = start, to = way ? link[start].after : link[start].before;
  for (int hops = 0; to >= 0 && hops <= beads->known; hops++) {
    length -=
        sx_norm(sx_minus(sx_vector_of(beads->position[to]), sx_vector_of(beads->position[from])));
    if (length < 0) break;
    const int back = sx_link_to(beads, to, from);
    if (to == other) return back;
    from = to;
    to = back ? link[to].before : link[to].after;
  }
  return -1;
}

static int root_of(int *parent, int i)
{
  while (parent[i] != i) i = parent[i] = parent[parent[i]];
  return i;
}

static void join(const sx_beads *beads, int *parent, int i, int other)
{
  if (other < 0 || beads->link[other].after == SX_NO_BEAD) return;
  const int joined = root_of(parent, other);
  parent[root_of(parent, i)] = joined;
}

typedef struct {
  int64_t *label;
  double changed;
} labelling;

static void read_label(const sx_message *message, int i, double *value)
{
  memcpy(value, &((labelling *)message->data)->label[i], sizeof *value);
}

static void lower_label(const sx_message *message, int i, const double *value)
{
  labelling *job = message->data;
  int64_t label;
  memcpy(&label, value, sizeof label);
  if (label < job->label[i]) job->label[i] = label, job->changed = 1;
}

/* Each rank joins the stretches that it knows. The lowest ID then spreads by one domain a round. */
bool sx_label_fibres(const sx_beads *beads, const sx_host *host, int64_t *label)
{
  const int known = beads->known;
  int *parent = calloc(known + 1, sizeof *parent);
  if (!parent) return false;
  for (int i = 0; i < known; i++) parent[i] = i, label[i] = sx_bead_id(beads, i);
  for (int i = 0; i < known; i++) {
    join(beads, parent, i, beads->link[i].before);
    join(beads, parent, i, beads->link[i].after);
  }
  for (int i = 0; i < known; i++) parent[i] = root_of(parent, i);
  for (labelling job = {label, 1}; job.changed != 0; sx_greatest(host, &job.changed, 1)) {
    job.changed = 0;
    for (int i = 0; i < known; i++)
      if (label[i] < label[parent[i]]) label[parent[i]] = label[i];
    for (int i = 0; i < known; i++) label[i] = label[parent[i]];
    sx_to_ghosts(host, (sx_message){1, &job, read_label, lower_label});
  }
  free(parent);
  return true;
}
