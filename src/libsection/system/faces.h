/* How deep each piece lies behind the nearest faces of its fibre, and the forces that follow.
 *
 * A depth is the sum of the bonds from a face to a bead. Each rank walks inwards from every face
 * that it knows, through ghosts too, and sets the depths of its own beads. */
#ifndef SECTION_FACES_H
#define SECTION_FACES_H

#include "contact/kernel.h"
#include "numerics/dynamic_array.h"

struct sx_system;

/* The kernel needs the depths of targets that reach to less than `depth`, of sources that reach to
 * less than `shallow`, and of beads at less than `length`. */
typedef struct {
  double depth, shallow, length;
} sx_face_need;

/* Whether a piece needs its depths: never, as a target, or as a source too. */
typedef enum { SX_DEEP, SX_NEAR_FACE, SX_SHALLOW } sx_nearness;

typedef struct {
  /* By type. Bonded beads of different outlines have a face between them; 0 fits any outline. */
  int *outline;
  sx_face_need *need;

  /* Indexed like beads. */
  unsigned char *flags;
  unsigned char *listed; /* its nearness when the pairs were chosen, with some to spare */
  sx_depths *depths;
  int capacity;

  sx_array starts; /* the faces that this rank knows */
  sx_array path;   /* room for one walk */
  bool outgrown;   /* a piece has come nearer to a face than it is listed */
} sx_faces;

static inline bool sx_is_fibre_shape(sx_shape shape)
{
  return shape.kind != SX_NO_SHAPE && !sx_is_particle(&shape);
}

/* Whether a bond between these shapes has a face on each side of its middle. */
static inline bool sx_is_step(sx_shape first, sx_shape second)
{
  first.density = second.density;
  return sx_is_fibre_shape(first) && sx_is_fibre_shape(second) && !sx_shape_equal(&first, &second);
}

/* After the beads have been renumbered. False if out of memory. */
bool sx_faces_find(struct sx_system *system);
/* Sets the flags and depths of the owned pieces, once those are built. */
void sx_faces_measure(struct sx_system *system);
/* A piece's flags and depths as two doubles, for its ghosts. */
void sx_faces_read(const sx_faces *faces, int i, double values[2]);
void sx_faces_write(struct sx_system *system, int i, const double values[2]);
/* As the pairs are chosen. */
void sx_faces_list(struct sx_system *system);
void sx_faces_free(sx_faces *faces);

/* All are added to, and all may be NULL. `moment` is that of the depths in sx_tally, and `centroid`
 * is as in system/virial.h. */
typedef struct {
  double (*force)[3], *virial, (*bead_virial)[6], (*moment)[9], (*centroid)[9];
} sx_face_results;

/* Turns the owned gradient by the depths into tensions of the bonds that make them up. */
void sx_faces_pull(const struct sx_system *system, const sx_face_results *results);

#endif
