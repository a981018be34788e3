/* Continues a sampled potential inside its first sample. Solid fibres rest about 0.6 sigma apart,
 * closer than most pair tables begin. */
#ifndef SECTION_INWARD_H
#define SECTION_INWARD_H

#include "model/sampled.h"

sx_inward sx_inward_fit(const sx_sampled *sampled);
double sx_inward_energy(const sx_sampled *sampled, double distance);

#endif
