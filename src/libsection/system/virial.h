/* The virial of the contacts between fibres: in total, by bead, and about each contact's centroid.
 *
 * A contact gives half its energy to each of two beads, and pushes up to six. The heat flux is
 * right if each of those gets its own force times its lever from the middle of the two. */
#ifndef SECTION_VIRIAL_H
#define SECTION_VIRIAL_H

#include "system/system.h"

/* Before the gradient is collected. */
void sx_add_total_virial(const sx_system *system, double virial[6]);

/* `centroid` has a row for each known bead,
 * with lever[a] force[b] at 3a + b, and `moment` is as in sx_tally. */
void sx_add_piece_centroids(const sx_system *system, int i, const sx_gradient *slope,
                            double moment[3][9], double (*centroid)[9]);
/* From the kernel's tally, once the gradient is collected. */
void sx_add_contact_virials(const sx_system *system, const sx_tally *tally, double (*virial)[6],
                            double (*centroid)[9]);
/* Adds `centroid` to the owned rows of the request's. */
void sx_collect_centroids(const sx_system *system, double (*centroid)[9], double (*result)[9]);

#endif
