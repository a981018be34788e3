#include "generate/capsules.h"

#include "geometry/spine.h"

#include <stdlib.h>

enum { MOST_IN_PIECE = 16 };
/* In widths: the longest capsule, and the cells by which capsules are sorted. */
static const double longest = 1.4, cell = 4;

static bool cut_fibre(const sx_strands *set, int fibre, double width, sx_array *stretches,
                      sx_problem *problem)
{
  const sx_strand *strand = sx_strand_at(set, fibre);
  const size_t first = stretches->count;
  double arc = 0;
  for (int bead = 0; bead < strand->beads; bead++) {
    const sx_spine_piece piece = sx_spine_piece_of(set, strand, bead);
    const double span = piece.stop - piece.start, length = span * sx_norm(piece.line.heading);
    const int count = (int)fmin(MOST_IN_PIECE, 1 + length / (longest * width));
    for (int k = 0; k < count; k++) {
      const sx_stretch part = {.fibre = fibre,
                               .bead = bead,
                               .middle = piece.start + span * (k + 0.5) / count,
                               .half = span / count / 2,
                               .arc = arc + length * (k + 0.5) / count};
      if (!sx_array_append(stretches, &part, 1, sizeof part, problem)) return false;
    }
    arc += length;
  }
  for (size_t i = first; strand->closed && i < stretches->count; i++)
    ((sx_stretch *)stretches->items)[i].loop = arc;
  return true;
}

typedef struct {
  double cell;
  int stretch;
} sort_key;

static int by_cell(const void *one, const void *other)
{
  const sort_key *a = one, *b = other;
  return a->cell != b->cell ? (a->cell > b->cell) - (a->cell < b->cell) : a->stretch - b->stretch;
}

static double cell_of(const sx_box *box, sx_vector place, double size)
{
  double number = 0;
  for (int k = 0; k < 3; k++) {
    const double edge = box->edge[k].at[k], along = place.at[k] - box->origin.at[k];
    number = number * ceil(edge / size) + floor((along - edge * floor(along / edge)) / size);
  }
  return number;
}

static bool sort_by_place(sx_capsules *capsules, double size)
{
  const sx_strands *set = capsules->set;
  sort_key *keys = malloc(capsules->count * sizeof *keys);
  if (!keys) return false;
  for (int i = 0; i < capsules->count; i++) {
    const sx_stretch *part = &capsules->stretches[i];
    const sx_vector bead = sx_strand_bead(set, sx_strand_at(set, part->fibre), part->bead);
    keys[i] = (sort_key){cell_of(&set->box, bead, size), i};
  }
  qsort(keys, capsules->count, sizeof *keys, by_cell);
  for (int i = 0; i < capsules->count; i++) {
    capsules->stretch_of[i] = keys[i].stretch;
    capsules->stretches[keys[i].stretch].capsule = i;
  }
  free(keys);
  return true;
}

bool sx_capsules_start(sx_capsules *capsules, double width, sx_problem *problem)
{
  sx_array stretches = {0};
  bool cut = true;
  for (size_t f = 0; cut && f < capsules->set->strands.count; f++)
    cut = cut_fibre(capsules->set, (int)f, width, &stretches, problem);
  capsules->stretches = stretches.items;
  capsules->count = (int)stretches.count;
  if (!cut || capsules->count == 0) return cut;
  capsules->bodies = calloc(stretches.count, sizeof *capsules->bodies);
  capsules->stretch_of = calloc(stretches.count, sizeof *capsules->stretch_of);
  return (capsules->bodies && capsules->stretch_of && sort_by_place(capsules, cell * width)) ||
         sx_fail(problem, "out of memory");
}

void sx_capsules_free(sx_capsules *capsules)
{
  free(capsules->stretches);
  free(capsules->bodies);
  free(capsules->stretch_of);
}

/* A stretch is a parabola, so it lies within `bow` of the line halfway between chord and apex. */
void sx_capsules_move(sx_capsules *capsules)
{
  for (sx_stretch *part = capsules->stretches; part < capsules->stretches + capsules->count;
       part++) {
    const sx_strand *strand = sx_strand_at(capsules->set, part->fibre);
    const sx_centre_line line = sx_spine_piece_of(capsules->set, strand, part->bead).line;
    const double share = part->half * part->half / 2, bow = share * sx_norm(line.bend);
    const double own = capsules->shapes[strand->kind].half[0];
    const sx_vector middle = sx_add_scaled(sx_line_position(&line, part->middle), share, line.bend);
    const sx_vector half = sx_scale(part->half, sx_line_tangent(&line, part->middle));
    sx_capsule *body = &capsules->bodies[part->capsule];
    const double advance = sx_norm(sx_minus(middle, body->middle)) +
                           sx_norm(sx_minus(half, body->half)) + own + bow - body->radius;
    *body = (sx_capsule){middle, half, own + bow, .travel = body->travel + advance};
    /* The radius has a corner where the piece is straight, which is rounded off here. */
    part->by_bend = sx_scale(share * share / (bow + 0.003 * own), line.bend);
  }
}

void sx_capsules_pass_forces(const sx_capsules *capsules, sx_vector *forces)
{
  for (int i = 0; i < capsules->count; i++) {
    const sx_stretch *part = &capsules->stretches[i];
    const sx_capsule *body = &capsules->bodies[part->capsule];
    if (body->load == 0) continue;
    const sx_vector by_bow = sx_scale(part->half * part->half / 2, body->force);
    sx_centre_line pull = {.bend = sx_add_scaled(by_bow, -body->load, part->by_bend)};
    sx_line_pull_tangent(&pull, part->middle, sx_scale(part->half, body->moment));
    sx_line_pull_position(&pull, part->middle, body->force);
    sx_spine_piece_pull(sx_strand_at(capsules->set, part->fibre), part->bead,
                        sx_line_bead_slope(&pull), forces);
  }
}
