/* Writes bead chains as a LAMMPS data file, with the bond and angle lines that make them beams. */
#ifndef SECTION_BEAD_WRITER_H
#define SECTION_BEAD_WRITER_H

#include "geometry/strands.h"
#include "io/data_box.h"
#include "model/shape.h"

typedef struct {
  sx_shape shape[SX_MOST_KINDS]; /* by the fibre's kind */
  bool classes; /* the kinds are classes of radius, whose shapes a deck must be told */
  double mass_density;
  double young;  /* 0 if no bond and angle lines are wanted */
  bool one_type; /* end beads get no type of their own */
  const sx_atom_style *style;
} sx_material;

/* Successive bonds of one length and kind share a bond type, and an angle type. */
typedef struct {
  double length;
  int kind;
  long long first_bond;
} sx_beam_type;

typedef struct {
  const sx_strands *set;
  const sx_material *material;
  sx_array beam_types;
  long long bonds, angles;
  int kinds, types_per_kind;
  double bead_mass[SX_MOST_KINDS];
} sx_bead_plan;

/* Counts and checks what will be written. Free the plan even after a failure. */
bool sx_bead_plan_make(sx_bead_plan *plan, const sx_strands *set, const sx_material *material,
                       sx_problem *problem);
void sx_bead_plan_free(sx_bead_plan *plan);

void sx_write_beads(const sx_bead_plan *plan, FILE *stream);
/* The bond and angle lines if there is a modulus, and the shape lines if there are classes. */
void sx_write_coefficients(const sx_bead_plan *plan, FILE *stream);

#endif
