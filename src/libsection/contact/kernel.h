/* The energy of pairs of pieces, and its gradient. docs/kernel.md derives it. */
#ifndef SECTION_KERNEL_H
#define SECTION_KERNEL_H

#include "geometry/piece.h"
#include "tables/fibre_law.h"

/* In bonds: the most by which a piece reaches past its end, to hand over to the next. */
#define SX_WIDEST_BLEND 0.25

enum { SX_MOST_SECTIONS = 100000, SX_INDEX_BITS = 29 };

/* The last two are symmetric. The others are sums over the source's sections, so two fibres need
 * each pair of pieces both ways. */
typedef enum {
  SX_SIDE_CONTACT,     /* neither piece is near a face */
  SX_MUTUAL_CONTACT,   /* that of round fibres, both ways at once */
  SX_FACE_CONTACT,     /* either may be */
  SX_STEP_CONTACT,     /* the target holds a face where its shape changes */
  SX_PARTICLE_CONTACT, /* the source is a particle */
  SX_PLUG_CONTACT,     /* both pieces have a face */
  SX_TWO_PARTICLES,
  SX_CONTACT_KINDS
} sx_contact_kind;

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

/* A mutual contact is two side contacts: the pair as it is, and the pair turned round. */
static inline int sx_ways(sx_contact_kind kind)
{
  return kind == SX_MUTUAL_CONTACT ? 2 : 1;
}

static inline sx_interaction sx_one_way(sx_interaction interaction, bool turned)
{
  if (interaction.kind == SX_MUTUAL_CONTACT) interaction.kind = SX_SIDE_CONTACT;
  interaction.from ^= turned;
  return interaction;
}

static inline sx_pair sx_turned_pair(sx_pair pair)
{
  return (sx_pair){(int)pair.target, (unsigned)pair.source, 0};
}

/* The source and the target of the outcome with this index. */
static inline sx_pair sx_way_of(const sx_pair *pairs, sx_contact_kind kind, size_t n)
{
  return kind != SX_MUTUAL_CONTACT ? pairs[n] : n % 2 ? sx_turned_pair(pairs[n / 2]) : pairs[n / 2];
}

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

/* A pair's energy, and its derivative by a shift of the whole source. */
typedef struct {
  double by_shift[3], energy;
} sx_outcome;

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
  long long sections;  /* evaluated against a piece */
  sx_outcome *outcome; /* optional, by pair and then by way */
  int *load; /* by pair. If this is set, the kernel only writes how many sections each has */
} sx_tally;

typedef void sx_kernel(const sx_interaction *interaction, const sx_pieces *pieces,
                       const sx_pair *pairs, size_t count, sx_tally *tally);

/* The kernel called "portable", "avx2" or "avx512", or the fastest for NULL. Returns NULL if there
 * is none of that name or this processor cannot run it. `chosen` may be NULL. */
sx_kernel *sx_kernel_select(const char *name, const char **chosen);

/* Its parts. The `single` ones take only side contacts of round fibres. */
sx_kernel sx_sections_portable, sx_sections_avx2, sx_sections_avx512, sx_single_avx2,
    sx_single_avx512, sx_plug_pairs, sx_particle_pairs;

/* The number of sections that a piece of this shape needs, between bonds of this length. */
double sx_sections_needed(const sx_fibre_law *law, int shape, double bond);

/* Neighbouring pieces with this many sections hand over within this many bonds of their node: wide
 * enough for the sections to resolve, and no wider, since those between are evaluated twice. */
static inline double sx_blend(int sections)
{
  return sections * SX_WIDEST_BLEND < 1 ? SX_WIDEST_BLEND : 1.0 / sections;
}

/* Adds one piece's share in a contact to all of `tally` but the gradient. */
void sx_tally_details(sx_tally *tally, const sx_piece *pieces, const int both[2], int side,
                      const sx_gradient *slope, double gap);

#endif
