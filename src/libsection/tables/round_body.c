#include "tables/round_fill.h"

#include "numerics/graded_rule.h"

enum { GAP_PROBES = 6, OFFSET_PROBES = 4 };

typedef struct {
  const sx_field_recipe *recipe;
  sx_radial_field pair; /* of two balls */
  sx_law_scale scale;
  double gap[GAP_PROBES];
} body_filler;

/* `excess` is that to the body's first ball, or to the centre line if the source is beside it. */
static double excess_at(void *context, double excess, double offset)
{
  const body_filler *filler = context;
  const sx_radial_field *pair = &filler->pair;
  const double half = filler->recipe->onset / 2, clear = fmax(offset - half, 0);
  const double room = fmax(pair->mesh.most - excess, 0), per_half = 1 / half;
  if (offset == 0 || room == 0) return 0;
  /* Balls at `clear + along` on either side of the source's foot are taken together. */
  sx_graded_rule rule;
  sx_graded_line(&rule, (sx_grading){fmin(sx_gap_at_excess(clear, excess / 4), half),
                                     offset + half - clear, sx_gap_at_excess(clear, room),
                                     pair->fineness});
  const double at_foot = sx_ramp_at(-offset * per_half).value;
  double sum = 0;
  for (int i = 0; i < rule.count; i++) {
    const double along = rule.node[i];
    double weight = sx_ramp_at((clear + along - offset) * per_half).value;
    if (clear == 0) weight += sx_ramp_at((-along - offset) * per_half).value - 2 * at_foot;
    sum += rule.weight[i] * weight *
           sx_radial_field_by_excess(pair, excess + sx_excess_at_gap(clear, along));
  }
  return sum * sx_recipe_fade(filler->recipe, sx_gap_at_excess(pair->radius, excess));
}

static void probe_row(void *context, double excess, double middle, double *value, double *allowed)
{
  (void)middle;
  static const double share[OFFSET_PROBES] = {0.1, 0.25, 0.5, 1};
  const body_filler *filler = context;
  const double gap = sx_gap_at_excess(filler->pair.radius, excess);
  for (int i = 0; i < OFFSET_PROBES; i++) {
    value[i] = excess_at(context, excess, share[i] * filler->recipe->onset);
    allowed[i] = sx_allowed_error(filler->scale, gap, value[i]);
  }
}

static void probe_column(void *context, double offset, double middle, double *value,
                         double *allowed)
{
  (void)middle;
  const body_filler *filler = context;
  for (int i = 0; i < GAP_PROBES; i++) {
    const double excess = sx_excess_at_gap(filler->pair.radius, filler->gap[i]);
    /* Where the excess passes through 0, it is added to a side law of this size. */
    const double side = sx_radial_field_by_excess(&filler->pair, excess) * sqrt(excess) / 100;
    value[i] = excess_at(context, excess, offset);
    allowed[i] =
        sx_allowed_error_across(filler->scale, filler->gap[i], fabs(value[i]) + fabs(side));
  }
}

static bool fill(sx_round_body *body, body_filler *filler, sx_problem *problem)
{
  const double touch = filler->pair.radius, cutoff = filler->recipe->cutoff;
  sx_graded_table *table = &body->table;
  body->touch_squared = touch * touch;
  body->half_onset = filler->recipe->onset / 2;
  table->rows = sx_plain_axis(-body->touch_squared, sx_excess_at_gap(touch, filler->recipe->core),
                              sx_excess_at_gap(touch, cutoff) * (1 - 1e-6));
  table->columns = sx_plain_axis_from_zero(body->half_onset, body->half_onset + touch + cutoff);
  sx_probe_gaps(filler->scale, filler->recipe, GAP_PROBES, filler->gap);
  if (!sx_graded_axis_divide(&table->rows, &(sx_probes){OFFSET_PROBES, probe_row, filler}, 0, NULL,
                             problem) ||
      !sx_graded_axis_divide(&table->columns, &(sx_probes){GAP_PROBES, probe_column, filler}, 1,
                             &body->half_onset, problem) ||
      !sx_graded_table_fill(table, &(sx_surface){excess_at, filler, 0}, problem))
    return false;
  /* Below the core it goes on as a line in the squared distance, as the side law does. */
  for (int column = 0; column <= table->columns.cells; column++)
    for (int part = SX_NODE_VALUE; part <= SX_NODE_BY_COLUMN; part += SX_NODE_BY_COLUMN)
      sx_graded_curve_extend(&table->rows, sx_table_node(table, 0, column) + part, SX_NODE_SIZE);
  return true;
}

bool sx_round_body_fill(sx_round_body *body, const sx_radial_field *field,
                        const sx_field_recipe *recipe, sx_law_scale scale, sx_problem *problem)
{
  body_filler filler = {.recipe = recipe, .scale = scale};
  const bool done =
      sx_radial_field_of_pair(&filler.pair, field, recipe, problem) && fill(body, &filler, problem);
  sx_radial_field_free(&filler.pair);
  return done;
}
