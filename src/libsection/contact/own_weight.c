#include "contact/own_weight.h"

#include "contact/depth_factor.h"

sx_section_weight sx_own_weight(const sx_interaction *interaction, const sx_pieces *pieces,
                                sx_block block, double t)
{
  const sx_piece *piece = &pieces->piece[block.piece];
  const sx_end_zone zone = interaction->law->zone[interaction->from];
  const double along =
      (piece->after_length * (t + 0.5) * (t + 0.5) - piece->before_length * (t - 0.5) * (t - 0.5)) / 2;
  const double depth[2] = {sx_depth_of(pieces, block.piece, 0) + along,
                           sx_depth_of(pieces, block.piece, 1) - along};
  depth_factor body = {1, {0, 0}}, coarse = {0, {0, 0}};
  if (block.sum != SX_COARSE_SUM && sx_min(depth[0], depth[1]) < sx_longest_stub(zone))
    body = body_weight(zone, depth);
  if (block.sum != SX_FINE_SUM) coarse = coarse_weight(zone, depth);
  if (block.sum == SX_COARSE_SUM)
    return (sx_section_weight){coarse.value, {coarse.by_depth[0], coarse.by_depth[1]}};
  return (sx_section_weight){
      body.value - coarse.value,
      {body.by_depth[0] - coarse.by_depth[0], body.by_depth[1] - coarse.by_depth[1]}};
}
