/* What a table predicts for a particle beside an endless fibre, or near another particle. */
#ifndef SECTION_PARTICLE_AUDIT_H
#define SECTION_PARTICLE_AUDIT_H

#include "tables/particle_law.h"
#include "tables/rect_end.h"
#include "tables/round_end.h"
#include "tables/table_audit.h"

/* Only the law for the target's kind is set. */
typedef struct {
  sx_shape source, target;
  double core, cutoff;
  sx_particle_law particles;
  sx_round_end round;
  sx_rect_end rect;
} sx_particle_probe;

/* On failure nothing is left to free. */
bool sx_particle_probe_prepare(sx_particle_probe *probe, const sx_table *table,
                               sx_problem *problem);
void sx_particle_probe_free(sx_particle_probe *probe);

/* Side 1 is along a ribbon's height. The particle is centred on the other side. */
sx_approach sx_particle_approach(const sx_particle_probe *probe, int side);
/* It has no errors. */
sx_audit sx_particle_audit(const sx_particle_probe *probe, int side);

#endif
