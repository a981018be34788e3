/* Puts the beads of a data file in order along their fibres, from the bonds alone. */
#ifndef SECTION_BEAD_CHAINS_H
#define SECTION_BEAD_CHAINS_H

#include "io/bead_reader.h"
#include "model/type_ranges.h"

typedef struct {
  const char *name;           /* of the file, for messages */
  sx_type_ranges bond_types;  /* other bonds are cross-links */
  sx_type_ranges second_kind; /* the atom types of fibres with the second cross-section */
  const char *boundary;       /* three of LAMMPS's letters, or NULL to judge by the file */
  double diameter;            /* a box thinner than a fibre cannot be periodic */
  sx_array *order; /* optional: gets each bead's index among the sorted atoms, as an int */
} sx_chain_rules;

typedef struct {
  int loose_beads;
  bool walled[3]; /* certainly not periodic; `set->box.periodic` says where it certainly is */
} sx_chain_findings;

/* By their IDs, none of which may stand twice. */
bool sx_sort_atoms(sx_bead_file *file, const char *name, sx_problem *problem);
/* Among sorted atoms; NULL if there is none. */
const sx_read_atom *sx_find_atom(const sx_bead_file *file, long long id);

/* Fibres keep their molecule IDs if each has one of its own, and are numbered otherwise. */
bool sx_chain_beads(sx_bead_file *file, const sx_chain_rules *rules, sx_strands *set,
                    sx_chain_findings *findings, sx_problem *problem);

#endif
