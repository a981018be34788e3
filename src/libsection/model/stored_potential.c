#include "model/stored_potential.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NODES = SX_PANEL_DEGREE + 1, PANELS_PER_OCTAVE = 8, MOST_HALVINGS = 3 };
/* A panel that misses by more than this share of its largest energy is halved. */
static const double TOLERANCE = 1e-7;

/* Newton's form, in the share of the way through the panel. */
typedef struct sx_panel {
  double start, per_width; /* in squared distance */
  double node[NODES], difference[NODES];
} sx_panel;

static sx_panel fit_panel(const double *distance, const double *energy)
{
  sx_panel panel = {.start = distance[0] * distance[0]};
  panel.per_width = 1 / (distance[NODES - 1] * distance[NODES - 1] - panel.start);
  for (int i = 0; i < NODES; i++)
    panel.node[i] = (distance[i] * distance[i] - panel.start) * panel.per_width;
  gsl_poly_dd_init(panel.difference, panel.node, energy, NODES);
  return panel;
}

/* gsl_poly_dd_eval, but inline and of fixed degree: laws are filled from millions of these. */
static double panel_energy(const sx_panel *panel, double squared)
{
  const double share = (squared - panel->start) * panel->per_width;
  double energy = panel->difference[NODES - 1];
  for (int i = NODES - 2; i >= 0; i--)
    energy = panel->difference[i] + (share - panel->node[i]) * energy;
  return energy;
}

typedef struct {
  const sx_potential *potential;
  double factor, reach;
  int count;
  double *distance, *energy;
} sampler;

static double true_energy(const sampler *from, double distance)
{
  return from->factor * from->potential->energy(from->potential->context, distance * distance);
}

static bool is_resolved(const sampler *from, const double *distance, const double *energy)
{
  const sx_panel panel = fit_panel(distance, energy);
  double largest = 0, error = 0;
  for (int i = 1; i < NODES; i++) {
    const double between = (distance[i - 1] + distance[i]) / 2;
    largest = fmax(largest, fabs(energy[i]));
    error = fmax(error, fabs(panel_energy(&panel, between * between) - true_energy(from, between)));
  }
  return error <= TOLERANCE * largest;
}

/* Appends `parts` equal panels on Chebyshev's nodes, and tells whether they are fine enough. */
static bool append_panels(sampler *from, double stop, int parts)
{
  bool resolved = true;
  for (; parts > 0; parts--, from->count += SX_PANEL_DEGREE) {
    double *distance = from->distance + from->count - 1, *energy = from->energy + from->count - 1;
    const double end = stop - (stop - distance[0]) * (parts - 1) / parts;
    for (int i = 1; i < NODES; i++) {
      distance[i] = end - (end - distance[0]) * (1 + cos(M_PI * i / SX_PANEL_DEGREE)) / 2;
      energy[i] = true_energy(from, distance[i]);
    }
    resolved = resolved && is_resolved(from, distance, energy);
  }
  return resolved;
}

/* The widest span of lengths takes under half of the knots, so the other half may refine it. */
static void append_stretch(sampler *from, double stop)
{
  const double start = from->distance[from->count - 1];
  const int panels = (int)fmax(ceil(PANELS_PER_OCTAVE * log2(stop / start) - 1e-6), 1);
  for (int left = panels - 1; left >= 0; left--) {
    const double end = stop * pow(start / stop, (double)left / panels);
    const int count = from->count;
    const int most_parts = end <= from->reach && count < SX_MOST_KNOTS / 2 ? 1 << MOST_HALVINGS : 1;
    for (int parts = 1; !append_panels(from, end, parts) && parts < most_parts; parts *= 2)
      from->count = count;
  }
}

bool sx_stored_potential_sample(sx_stored_potential *stored, const sx_potential *potential,
                                double factor, double core, double reach, sx_problem *problem)
{
  *stored = (sx_stored_potential){.faded = !isfinite(potential->range)};
  double *scratch = malloc(sizeof(double[2][SX_MOST_KNOTS]));
  if (!scratch) return sx_fail(problem, "out of memory for a table");
  sampler from = {potential, factor, reach, 1, scratch, scratch + SX_MOST_KNOTS};
  from.distance[0] = core;
  from.energy[0] = true_energy(&from, core);
  const double last = stored->faded ? SX_TAIL_START * reach : potential->range;
  if (potential->knee > 1.000001 * core && 1.000001 * potential->knee < last) {
    stored->knee = potential->knee;
    append_stretch(&from, stored->knee);
  }
  append_stretch(&from, last);
  const bool created = sx_grid_create(&stored->samples, (int[]){from.count, 1, 1},
                                      (double *[]){from.distance, NULL, NULL}, problem);
  if (created) memcpy(stored->samples.value, from.energy, from.count * sizeof(double));
  free(scratch);
  return created && sx_stored_potential_prepare(stored, problem);
}

bool sx_stored_potential_prepare(sx_stored_potential *stored, sx_problem *problem)
{
  const int last = stored->samples.count[0] - 1, before = last - SX_PANEL_DEGREE;
  const double *distance = stored->samples.knot[0], *energy = stored->samples.value;
  stored->panel_count = last / SX_PANEL_DEGREE;
  stored->panel = malloc(stored->panel_count * sizeof *stored->panel);
  if (!stored->panel) return sx_fail(problem, "out of memory for a table");
  for (int first = 0; first < last; first += SX_PANEL_DEGREE)
    stored->panel[first / SX_PANEL_DEGREE] = fit_panel(distance + first, energy + first);
  const double decay = energy[before] != 0 ? energy[last] / energy[before] : 0;
  stored->tail_power =
      decay > 0 && decay < 1 ? log(decay) / (2 * log(distance[last] / distance[before])) : 0;
  return true;
}

void sx_stored_potential_free(sx_stored_potential *stored)
{
  sx_grid_free(&stored->samples);
  free(stored->panel);
  memset(stored, 0, sizeof *stored);
}

static double stored_energy(const void *context, double squared)
{
  const sx_stored_potential *stored = context;
  const int last = stored->samples.count[0] - 1;
  const double end = stored->samples.knot[0][last] * stored->samples.knot[0][last];
  if (squared > end)
    return stored->faded && stored->tail_power < 0
               ? stored->samples.value[last] * pow(squared / end, stored->tail_power)
               : 0;
  const sx_panel *panel = stored->panel;
  if (squared <= panel->start) return stored->samples.value[0];
  for (int span = stored->panel_count; span > 1; span -= span / 2)
    panel += panel[span / 2].start <= squared ? span / 2 : 0;
  return panel_energy(panel, squared);
}

sx_potential sx_stored_potential_view(const sx_stored_potential *stored)
{
  const double last = stored->samples.knot[0][stored->samples.count[0] - 1];
  return (sx_potential){stored_energy, stored, stored->faded ? INFINITY : last, stored->knee};
}
