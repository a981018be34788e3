/* The symmetric kinds of contact, which have no sections: two plugs, and two particles. */
#include "contact/plug_pairs.h"

#include "numerics/smooth_step.h"
#include "numerics/vector.h"
#include "tables/face_laws.h"
#include "tables/look_up_particle_law.h"

sx_plug sx_plug_of(const sx_pieces *pieces, int i, int face)
{
  const sx_piece *piece = &pieces->piece[i];
  const double *bond = face ? piece->after : piece->before, *behind = pieces->depths[i].behind;
  const double length = face ? piece->after_length : piece->before_length, sign = face ? -1 : 1;
  const double to_face = !face && sx_piece_is_end(piece) ? 0 : -sign / 2;
  sx_plug plug = {.length = (pieces->faces[i] & SX_ANY_NEAR) == SX_ANY_NEAR ? behind[0] + behind[1]
                                                                            : INFINITY};
  for (int k = 0; k < 3; k++) {
    plug.face[k] = piece->bead[k] + to_face * bond[k];
    plug.inward[k] = sign * bond[k] / length;
  }
  return plug;
}

static void pull_plug(const sx_piece *piece, int face, const sx_plug *plug, const sx_plug *by,
                      sx_gradient *slope)
{
  const double length = face ? piece->after_length : piece->before_length, sign = face ? -1 : 1;
  const double to_face = !face && sx_piece_is_end(piece) ? 0 : -sign / 2;
  const sx_vector turn = sx_normal_part(sx_vector_of(by->inward), sx_vector_of(plug->inward));
  for (int k = 0; k < 3; k++) {
    slope->bead[k] += by->face[k];
    (face ? slope->after : slope->before)[k] += to_face * by->face[k] + sign * turn.at[k] / length;
  }
  if (!isfinite(plug->length)) return;
  slope->back_depth += by->length;
  slope->front_depth += by->length;
}

/* (19): faces of one fibre feel each other only once it has turned back between them. `way` says
 * whether each plug's inward direction leads to the other. */
static void mask_own(const sx_plug plug[2], const double way[2], sx_plug_contact *contact)
{
  const sx_vector apart = sx_minus(sx_vector_of(plug[1].face), sx_vector_of(plug[0].face));
  const double distance = sx_norm(apart);
  if (distance == 0) return;
  const sx_vector line = sx_scale(1 / distance, apart);
  smooth_step step[2];
  for (int i = 0; i < 2; i++)
    step[i] =
        smooth_step_at(4 * (i ? -1 : 1) * way[i] * sx_dot(sx_vector_of(plug[i].inward), line) - 1);
  const double kept = 1 - step[0].value * step[1].value;
  sx_vector by_line = sx_xyz(0, 0, 0);
  for (int i = 0; i < 2; i++) {
    const double by_cosine =
        -contact->energy * step[1 - i].value * step[i].slope * 4 * (i ? -1 : 1) * way[i];
    by_line = sx_add_scaled(by_line, by_cosine, sx_vector_of(plug[i].inward));
    for (int k = 0; k < 3; k++)
      contact->slope[i].inward[k] = kept * contact->slope[i].inward[k] + by_cosine * line.at[k];
    contact->slope[i].length *= kept;
  }
  by_line = sx_normal_part(by_line, line);
  for (int i = 0; i < 2; i++)
    for (int k = 0; k < 3; k++)
      contact->slope[i].face[k] =
          kept * contact->slope[i].face[k] + (i ? 1 : -1) * by_line.at[k] / distance;
  contact->energy *= kept;
  if (kept == 0) contact->gap = INFINITY;
}

/* Whether the fibre runs on so straight between two of its own faces that (19) leaves nothing. */
static bool is_masked(const sx_plug plug[2], const double way[2])
{
  sx_plug_contact probe = {.gap = 0};
  mask_own(plug, way, &probe);
  return probe.gap > 0;
}

static void add_to_tally(const sx_interaction *with, const sx_pieces *pieces, const int both[2],
                         sx_gradient slope[2], double energy, double gap, size_t n, sx_tally *tally)
{
  double factor = with->strength;
  const bool at_rest = with->rest && with->kind == SX_PLUG_CONTACT;
  for (int i = 0; at_rest && i < 2; i++)
    factor *= with->rest[both[i]] /
              (pieces->piece[both[i]].before_length + pieces->piece[both[i]].after_length);
  for (int i = 0; i < 2; i++) {
    const sx_piece *piece = &pieces->piece[both[i]];
    const double by_length = at_rest ? -energy / (piece->before_length + piece->after_length) : 0;
    for (int k = 0; k < 3; k++) {
      slope[i].before[k] += by_length * piece->before[k] / piece->before_length;
      slope[i].after[k] += by_length * piece->after[k] / piece->after_length;
    }
    slope[i].energy = energy / 2;
    sx_gradient_scale(&slope[i], factor);
    sx_gradient_add(&tally->gradient[both[i]], &slope[i]);
    sx_tally_details(tally, pieces->piece, both, i, &slope[i], gap);
  }
  if (!tally->outcome) return;
  tally->outcome[n].energy += factor * energy;
  for (int k = 0; k < 3; k++) tally->outcome[n].by_shift[k] += slope[0].bead[k];
}

static void add_plugs(const sx_interaction *with, const sx_pieces *pieces, const sx_pair *pairs,
                      size_t n, const int face[2], sx_tally *tally)
{
  const sx_pair pair = pairs[n];
  const int both[2] = {pair.source, (int)pair.target};
  const sx_plug plug[2] = {sx_plug_of(pieces, both[0], face[0]),
                           sx_plug_of(pieces, both[1], face[1])};
  /* A back face's inward direction is that of growing t. */
  const double way[2] = {(pair.marks & SX_SOURCE_LEADS_ON ? 1 : -1) * (face[0] ? -1 : 1),
                         (pair.marks & SX_TARGET_LEADS_ON ? 1 : -1) * (face[1] ? -1 : 1)};
  sx_plug_contact contact;
  if ((pair.marks & SX_OWN && is_masked(plug, way)) ||
      !sx_plugs_meet(&with->law->faces->plugs, with->axis, plug, tally->gap, &contact))
    return;
  if (pair.marks & SX_OWN) mask_own(plug, way, &contact);
  sx_gradient slope[2] = {{.energy = 0}, {.energy = 0}};
  for (int i = 0; i < 2; i++)
    pull_plug(&pieces->piece[both[i]], face[i], &plug[i], &contact.slope[i], &slope[i]);
  add_to_tally(with, pieces, both, slope, contact.energy, contact.gap, n, tally);
  tally->sections += SX_PLUG_COST;
}

void sx_plug_pairs(const sx_interaction *interaction, const sx_pieces *pieces, const sx_pair *pairs,
                   size_t count, sx_tally *tally)
{
  for (size_t n = 0; n < count; n++) {
    if (tally->load) tally->load[n] = SX_PLUG_COST;
    for (int faces = 0; !tally->load && faces < 4; faces++)
      if (pieces->faces[pairs[n].source] & SX_BACK_FACE << faces / 2 &&
          pieces->faces[pairs[n].target] & SX_BACK_FACE << faces % 2)
        add_plugs(interaction, pieces, pairs, n, (int[]){faces / 2, faces % 2}, tally);
  }
}

void sx_particle_pairs(const sx_interaction *interaction, const sx_pieces *pieces,
                       const sx_pair *pairs, size_t count, sx_tally *tally)
{
  const sx_fibre_law *law = interaction->law;
  for (size_t n = 0; n < count; n++) {
    const int both[2] = {pairs[n].source, (int)pairs[n].target};
    const sx_vector apart = sx_minus(sx_vector_of(pieces->piece[both[0]].bead),
                                     sx_vector_of(pieces->piece[both[1]].bead));
    const double squared = sx_dot(apart, apart);
    const double factor = interaction->special ? interaction->special[pairs[n].marks] : 1;
    if (tally->load) tally->load[n] = 1;
    if (tally->load || factor == 0 || squared >= law->reach * law->reach) continue;
    const sx_field field = sx_particle_law_at(&law->faces->particles, squared);
    sx_gradient slope[2] = {{.energy = 0}, {.energy = 0}};
    for (int k = 0; k < 3; k++) {
      slope[0].bead[k] = 2 * factor * field.by_across[0] * apart.at[k];
      slope[1].bead[k] = -slope[0].bead[k];
    }
    add_to_tally(interaction, pieces, both, slope, factor * field.value,
                 sqrt(squared) - law->touch[0], n, tally);
    tally->sections++;
  }
}
