/* A dump has no bonds. These give them to a frame, and sort its atoms. `name` is the dump's. */
#ifndef SECTION_DUMP_BONDS_H
#define SECTION_DUMP_BONDS_H

#include "io/bead_reader.h"

typedef struct {
  long long absent;    /* atoms of the data file that the frame lacks */
  long long stretched; /* bonds that are over twice as long in the frame, and may have broken */
} sx_data_misfit;

/* Takes those of a data file that join atoms of the frame, and the types and molecules that the
 * frame lacks. */
bool sx_bonds_from_data(sx_bead_file *frame, const char *name, sx_bead_file *data,
                        const char *data_name, sx_data_misfit *misfit, sx_problem *problem);

/* Joins the atoms of each molecule but 0, in the order of their IDs. */
bool sx_bonds_from_molecules(sx_bead_file *frame, const char *name, sx_problem *problem);
/* Refuses fibres that zigzag, as those do whose IDs are not in order. */
bool sx_check_guessed_order(const sx_strands *set, sx_problem *problem);

#endif
