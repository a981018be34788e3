/* The energy of pairs of pieces, and its gradient. docs/kernel.md derives it. */
#ifndef SECTION_KERNEL_H
#define SECTION_KERNEL_H

#include "contact/tile.h"
#include "geometry/piece.h"
#include "tables/fibre_law.h"

/* In bonds: the most by which a piece reaches past its end, to hand over to the next. */
#define SX_WIDEST_BLEND 0.25

enum { SX_MOST_SECTIONS = 100000, SX_INDEX_BITS = 29 };

/* The first three are sums over the source's sections, so two fibres need each pair of pieces both
 * ways. The last two are symmetric. */
typedef enum {
  SX_SIDE_CONTACT,     /* the target is not near a face */
  SX_FACE_CONTACT,     /* it may be */
  SX_PARTICLE_CONTACT, /* the source is a particle */
  SX_PLUG_CONTACT,     /* both pieces have a face */
  SX_TWO_PARTICLES,
  SX_CONTACT_KINDS
} sx_contact_kind;

static inline bool sx_has_sections(sx_contact_kind kind)
{
  return kind < SX_PLUG_CONTACT;
}

/* The marks of pieces that lie on one fibre, within reach along it. For two particles the marks
 * are instead an index of `special`. */
enum {
  SX_OWN = 1,
  SX_SOURCE_LEADS_ON = 2, /* the way along the fibre to the other piece is that of growing t */
  SX_TARGET_LEADS_ON = 4
};

/* Pieces that share a bond must not be paired. */
typedef struct {
  int source;
  unsigned target : SX_INDEX_BITS, marks : 3;
} sx_pair;

typedef struct {
  const sx_fibre_law *law;
  sx_contact_kind kind;
  int from;              /* which of the law's shapes the sources have */
  int sections[2];       /* per piece of each of the law's shapes */
  double strength;       /* multiplies the energy */
  double axis[3];        /* unit vector along the heights of rectangles */
  const double *rest;    /* by piece, for `material rest`: the sum of both bonds' rest lengths */
  const double *special; /* factors for bonded particles; NULL for 1 */
  bool mixed;            /* single precision will do */
} sx_interaction;

typedef struct {
  const sx_piece *piece;
  const unsigned char *faces; /* the flags of geometry/piece.h */
  const sx_depths *depths;    /* valid where `faces` says so */
} sx_pieces;

/* Far deeper than any fibre is long, if no face is near. */
static inline double sx_depth_of(const sx_pieces *pieces, int i, int face)
{
  return pieces->faces[i] & SX_BACK_NEAR << face ? pieces->depths[i].behind[face] : 1e100;
}

/* The kernel adds to these. The arrays are indexed like the pieces. */
enum { SX_MOMENTS = 4 };
typedef struct {
  sx_gradient *gradient;
  /* Optional, from the first on. For each of a gradient's three vectors, and then for its two
   * depths, the sum over contacts of lever[a] slope[b], at 3a + b. The lever runs from the middle
   * of both beads to the piece's. */
  double (*moment[SX_MOMENTS])[9];
  double *gap;      /* optional: lowered to the least gap of each piece */
  double least_gap; /* lowered to the least gap of all, which is between these pieces: */
  int closest[2];
  long long sections; /* evaluated against a piece */
} sx_tally;

static inline void sx_tally_gap(sx_tally *tally, int first, int second, double gap)
{
  if (gap < tally->least_gap) {
    tally->least_gap = gap;
    tally->closest[0] = first;
    tally->closest[1] = second;
  }
  if (tally->gap && gap < tally->gap[first]) tally->gap[first] = gap;
  if (tally->gap && gap < tally->gap[second]) tally->gap[second] = gap;
}

typedef void sx_tile_sum(const sx_interaction *interaction, const sx_pieces *pieces,
                         const sx_tile *tile, sx_tally *tally);
/* Sets the quads of each pair that can count while no bead moves farther than half the `skin`. */
typedef void sx_screen(const sx_interaction *interaction, const sx_pieces *pieces,
                       const sx_pair *pairs, int count, double skin, sx_quad_ranges *ranges);

/* For one instruction set. `in_single` takes only side contacts of round fibres. */
typedef struct {
  const char *name;
  sx_screen *screen;
  sx_tile_sum *in_double, *in_single;
} sx_kernel;

sx_screen sx_screen_portable, sx_screen_avx2, sx_screen_avx512;
sx_tile_sum sx_double_portable, sx_double_avx2, sx_double_avx512, sx_single_avx2, sx_single_avx512;

/* The kernel called "portable", "avx2" or "avx512", or the fastest for NULL. Returns NULL if there
 * is none of that name or this processor cannot run it. */
const sx_kernel *sx_kernel_select(const char *name);

/* Leaves the tally's moments alone. */
void sx_sum_tile(const sx_kernel *kernel, const sx_interaction *interaction, const sx_pieces *pieces,
                 const sx_tile *tile, sx_tally *tally);

/* The even number of sections that a piece of this shape needs, between bonds of this length. */
double sx_sections_needed(const sx_fibre_law *law, int shape, double bond);

/* Of a piece with so many `sections`, for the far part of a split law: whole quads. */
static inline int sx_coarse_sections(int sections)
{
  return (sections + SX_COARSENING * SX_QUAD - 1) / (SX_COARSENING * SX_QUAD) * SX_QUAD;
}

static inline int sx_sections_in(const sx_interaction *interaction, int shape, sx_sum sum)
{
  const int sections = interaction->sections[shape];
  return sum == SX_COARSE_SUM ? sx_coarse_sections(sections) : sections;
}

static inline int sx_source_sections(const sx_interaction *interaction, sx_sum sum)
{
  return sx_sections_in(interaction, interaction->from, sum);
}

/* Neighbouring targets hand over within this many bonds of their node: wide enough for the sections
 * to resolve, and no wider, since those between are evaluated twice. */
static inline double sx_target_blend(const sx_interaction *interaction, sx_sum sum)
{
  const int sections = sx_sections_in(interaction, 1 - interaction->from, sum);
  return sections * SX_WIDEST_BLEND < 1 ? SX_WIDEST_BLEND : 1.0 / sections;
}

/* The part of a round law that a sum reads, far from the target's faces. */
static inline int sx_part_in(const sx_interaction *interaction, sx_sum sum)
{
  if (!sx_is_split(interaction->law, interaction->sections)) return SX_WHOLE;
  return sum == SX_FINE_SUM ? SX_NEAR : SX_FAR;
}

#endif
