/* The sections of a tile's sources: placing them, and returning their gradient to the pieces.
 * The numbers are those of docs/kernel.md. */
#ifndef SECTION_SOURCE_H
#define SECTION_SOURCE_H

#include "contact/own_weight.h"
#include "contact/simd/piece_lanes.h"

/* Four sections. As a slope, it holds the derivatives by these. */
typedef struct {
  sx_number position[3][SX_QUAD], weight[SX_QUAD];
} __attribute__((aligned(4 * sizeof(sx_number)))) quad;

typedef struct {
  quad at[SX_TILE_QUADS + 1], slope[SX_TILE_QUADS + 1]; /* the last has no weight */
  int piece[SX_TILE_QUADS + 1];
  const double *reference; /* positions in double count from here, and floats from their bead */
} tile_sources;

typedef double four_doubles __attribute__((vector_size(4 * sizeof(double))));
typedef sx_number four_numbers __attribute__((vector_size(4 * sizeof(sx_number)), may_alias));

/* A piece's position (1) and speed (3), as parabolas in t. The speed is the fourth number. */
typedef struct {
  four_doubles power[3];
  double step, factor; /* in t, and what the speed is multiplied by for a section's weight */
  int sections;
  bool near_face;
} block_line;

SX_INLINE void start_line(block_line *line, const kernel_call *call, sx_block block)
{
  const sx_interaction *with = call->interaction;
  const sx_piece *piece = &call->pieces->piece[block.piece];
  four_doubles a, b;
  memcpy(&a, piece->before, sizeof a);
  memcpy(&b, piece->after, sizeof b);
  const four_doubles heading = (a + b) / 2, bend = (b - a) / 2;
  const bool particle = with->kind == SX_PARTICLE_CONTACT;
  const double middle = particle ? 1
                                 : sqrt(heading[0] * heading[0] + heading[1] * heading[1] +
                                        heading[2] * heading[2] + SX_LEAST_SPEED_SQUARED * b[3] * b[3]);
  line->power[0] = (four_doubles){bend[0] / 4, bend[1] / 4, bend[2] / 4, middle};
  line->power[1] = (four_doubles){heading[0], heading[1], heading[2], 2 * bend[3]};
  line->power[2] = (four_doubles){bend[0], bend[1], bend[2], 4 * (heading[3] - middle)};
  line->sections = sx_source_sections(with, block.sum);
  line->factor = line->step = 1.0 / line->sections;
  if (with->rest && !particle) line->factor *= with->rest[block.piece] / (a[3] + b[3]); /* (21) */
  line->near_face = call->pieces->faces[block.piece];
}

/* (2). Sets `weight` to what a section has for each unit of speed. */
SX_INLINE void find_parameters(const block_line *line, int number, four_doubles *t,
                               four_doubles *weight)
{
  typedef int64_t four_words __attribute__((vector_size(sizeof(four_doubles))));
  const four_doubles place = (four_doubles){0.5, 1.5, 2.5, 3.5} + (double)SX_QUAD * number;
  *t = place * line->step - 0.5;
  *weight = (four_doubles)((four_words)(line->factor - (four_doubles){0}) &
                           (four_words)(place < (double)line->sections));
}

SX_INLINE void place_block(tile_sources *sources, const kernel_call *call, sx_block block, int first)
{
  block_line line;
  start_line(&line, call, block);
  const double *bead = call->pieces->piece[block.piece].bead;
  for (int k = 0; !SX_IN_SINGLE && k < 3; k++) line.power[0][k] += bead[k] - sources->reference[k];
  for (int n = 0; n < block.quads; n++) {
    four_doubles t, weight;
    find_parameters(&line, block.first + n, &t, &weight);
    for (int lane = 0; line.near_face && lane < SX_QUAD; lane++)
      weight[lane] *= sx_own_weight(call->interaction, call->pieces, block, t[lane]).value;
    SX_UNROLL for (int k = 0; k < 4; k++)
    {
      four_doubles value = line.power[0][k] + t * (line.power[1][k] + t * line.power[2][k]);
      if (k == 3) value *= weight;
      if (SX_IN_SINGLE) value *= call->per_length;
      ((four_numbers *)&sources->at[first + n])[k] = __builtin_convertvector(value, four_numbers);
      ((four_numbers *)&sources->slope[first + n])[k] = (four_numbers){0};
    }
    sources->piece[first + n] = block.piece;
  }
}

SX_INLINE void place_sources(tile_sources *sources, const kernel_call *call, const sx_tile *tile)
{
  sources->reference = call->pieces->piece[tile->block->piece].bead;
  for (int n = 0, first = 0; n < tile->size.blocks; first += tile->block[n++].quads)
    place_block(sources, call, tile->block[n], first);
  sources->at[SX_TILE_QUADS] = sources->slope[SX_TILE_QUADS] = (quad){{{0}}, {0}};
  sources->piece[SX_TILE_QUADS] = tile->block->piece;
}

/* Sets `sums` to the sums of the four rows. */
SX_INLINE void sum_rows(const four_doubles row[4], four_doubles *sums)
{
  const four_doubles low = (four_doubles){row[0][0], row[1][0], row[0][2], row[1][2]} +
                           (four_doubles){row[0][1], row[1][1], row[0][3], row[1][3]};
  const four_doubles high = (four_doubles){row[2][0], row[3][0], row[2][2], row[3][2]} +
                            (four_doubles){row[2][1], row[3][1], row[2][3], row[3][3]};
  *sums = (four_doubles){low[0], low[1], high[2], high[3]} +
          (four_doubles){low[2], low[3], high[0], high[1]};
}

/* Near a face a weight also depends on the depths, and on the bonds' lengths through them. */
static inline double pull_own_weight(const kernel_call *call, const block_line *line, sx_block block,
                                     double t, double by_weight, double by_length[2])
{
  const sx_section_weight own = sx_own_weight(call->interaction, call->pieces, block, t);
  const double by_own = by_weight * (line->power[0][3] + t * (line->power[1][3] + t * line->power[2][3]));
  const double by_along = by_own * (own.by_depth[0] - own.by_depth[1]);
  sx_gradient *slope = &call->tally->gradient[block.piece];
  slope->back_depth += by_own * own.by_depth[0];
  slope->front_depth += by_own * own.by_depth[1];
  by_length[0] -= by_along * (t - 0.5) * (t - 0.5) / 2;
  by_length[1] += by_along * (t + 0.5) * (t + 0.5) / 2;
  return by_weight * own.value;
}

/* From the derivatives by the line's powers, and further ones by the bonds' lengths. */
SX_INLINE void pull_line(const kernel_call *call, const block_line *line, int i,
                         const four_doubles by[3], double by_length[2])
{
  const sx_piece *piece = &call->pieces->piece[i];
  double *slope = (double *)&call->tally->gradient[i];
  const double a = piece->before_length, b = piece->after_length, middle = line->power[0][3];
  const double energy = by[0][3] * middle + by[1][3] * line->power[1][3] + by[2][3] * line->power[2][3];
  const double by_either = 2 * by[2][3] - (call->interaction->rest ? energy / (a + b) : 0);
  const double inverse = 1 / (a * b * middle);
  const four_doubles by_heading = by[1] + (by[0][3] - 4 * by[2][3]) * inverse * a * b * line->power[1];
  const four_doubles by_bend = by[2] + by[0] / 4;
  four_doubles row[3], bond[2];
  memcpy(bond, piece->before, sizeof bond);
  row[0] = (four_doubles){by[0][0], by[0][1], by[0][2], energy / 2};
  row[1] = (by_heading - by_bend) / 2 +
           (by_either - by[1][3] + by_length[0]) * inverse * b * middle * bond[0];
  row[2] = (by_heading + by_bend) / 2 +
           (by_either + by[1][3] + by_length[1]) * inverse * a * middle * bond[1];
  for (int n = 0; n < (call->interaction->kind == SX_PARTICLE_CONTACT ? 1 : 3); n++) {
    four_doubles sum;
    memcpy(&sum, slope + 4L * n, sizeof sum);
    sum += n ? row[n] * (four_doubles){1, 1, 1, 0} : row[0];
    memcpy(slope + 4L * n, &sum, sizeof sum);
  }
}

SX_INLINE void pull_block(const tile_sources *sources, const kernel_call *call, sx_block block,
                          int first)
{
  block_line line;
  start_line(&line, call, block);
  const double unit = call->energy_unit * call->per_length;
  four_doubles by_section[3][4], by_power[3];
  double by_length[2] = {0, 0};
  SX_UNROLL for (int k = 0; k < 12; k++) by_section[k / 4][k % 4] = (four_doubles){0};
  for (int n = 0; n < block.quads; n++) {
    four_doubles t, weight;
    find_parameters(&line, block.first + n, &t, &weight);
    SX_UNROLL for (int k = 0; k < 4; k++)
    {
      four_doubles by = __builtin_convertvector(((const four_numbers *)&sources->slope[first + n])[k],
                                                four_doubles);
      if (SX_IN_SINGLE) by *= unit;
      if (k == 3) by *= weight;
      for (int lane = 0; k == 3 && line.near_face && lane < SX_QUAD; lane++)
        by[lane] = pull_own_weight(call, &line, block, t[lane], by[lane], by_length);
      by_section[0][k] += by;
      by_section[1][k] += t * by;
      by_section[2][k] += t * t * by;
    }
  }
  SX_UNROLL for (int k = 0; k < 3; k++) sum_rows(by_section[k], &by_power[k]);
  pull_line(call, &line, block.piece, by_power, by_length);
}

SX_INLINE void pull_sources(const tile_sources *sources, const kernel_call *call, const sx_tile *tile)
{
  for (int n = 0, first = 0; n < tile->size.blocks; first += tile->block[n++].quads)
    pull_block(sources, call, tile->block[n], first);
}

#endif
