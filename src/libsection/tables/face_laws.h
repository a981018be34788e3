/* The parts of a law that come from its point-pair potential: those of faces and of particles. */
#ifndef SECTION_FACE_LAWS_H
#define SECTION_FACE_LAWS_H

#include "tables/fibre_law.h"
#include "tables/particle_law.h"
#include "tables/plug_law.h"

typedef struct sx_face_laws {
  /* By the shape of the source. Equal shapes share the first one's arrays. */
  sx_round_end round[2];
  sx_rect_end rect[2];
  sx_plug_law plugs;
  sx_particle_law particles;
} sx_face_laws;

/* For a law whose side and zones are set. Both leave `law` fit to be freed. */
bool sx_face_laws_prepare(sx_fibre_law *law, const sx_table *table, sx_problem *problem);
void sx_face_laws_free(sx_fibre_law *law);

#endif
