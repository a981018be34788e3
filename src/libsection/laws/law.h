/* The table of laws, which the public functions, the command and the tests all read. */
#ifndef SECTION_LAW_H
#define SECTION_LAW_H

#include "problem.h"
#include "section.h"

/* Indices into the array of a law's arguments. All from SX_RADIUS on are sizes. */
typedef enum {
  SX_GAP,
  SX_OFFSET,
  SX_SHIFT,
  SX_RADIUS,
  SX_RADIUS1,
  SX_RADIUS2,
  SX_WIDTH,
  SX_HEIGHT,
  SX_WIDTH1,
  SX_LENGTH1,
  SX_HEIGHT1,
  SX_WIDTH2,
  SX_LENGTH2,
  SX_HEIGHT2,
  SX_THICKNESS,
  SX_THICKNESS1,
  SX_THICKNESS2,
  SX_LENGTH,
  SX_ARGUMENT_COUNT
} sx_argument;

typedef enum {
  SX_POINT_POINT,
  SX_POINT_LINE,
  SX_POINT_PLANE,
  SX_POINT_PLATE,
  SX_POINT_HALFSPACE,
  SX_PLATE_PLANE,
  SX_PLATE_PLATE,
  SX_PLATE_HALFSPACE,
  SX_HALFSPACE_HALFSPACE,
  SX_POINT_DISK,
  SX_DISK_DISK,
  SX_POINT_CYLINDER,
  SX_DISK_CYLINDER,
  SX_DISK_PLATE,
  SX_DISK_HALFSPACE,
  SX_HALFSTRIP_HALFSTRIP,
  SX_RECT_RECT,
  SX_RECT_PRISM,
  SX_RECT_PLANE,
  SX_RECT_PLATE,
  SX_RECT_HALFSPACE,
  SX_SHEET_SHEET,
  SX_LAW_COUNT
} sx_law_id;

enum { SX_FORM_COUNT = SECTION_ISSIP + 1 };

/* Takes checked arguments, in a unit that brings the bodies' least distance near 1. */
typedef section_result sx_formula(int m, const double *at);

typedef struct {
  sx_formula *formula; /* NULL if the law lacks this form */
  int least_m;
  enum { SX_EVERY_M, SX_EVEN_M, SX_ONE_M } exponents;
} sx_law_form;

typedef struct {
  const char *name, *summary;
  unsigned arguments; /* bit 1 << sx_argument for each that it takes */
  int dimension;      /* the value scales as length^(dimension - m) */
  sx_law_form forms[SX_FORM_COUNT];
} sx_law;

extern const sx_law sx_laws[SX_LAW_COUNT];
extern const char *const sx_argument_names[SX_ARGUMENT_COUNT];
extern const char *const sx_form_names[SX_FORM_COUNT];

static inline bool sx_law_takes(const sx_law *law, int argument)
{
  return law->arguments >> argument & 1U;
}

/* Offset and shift default to 0, and a prism's length to infinity. */
static inline bool sx_argument_is_optional(int argument)
{
  return argument == SX_OFFSET || argument == SX_SHIFT || argument == SX_LENGTH;
}

/* The valid m of a form, as in "even m = 2 to 100". */
typedef struct {
  char text[32];
} sx_exponents_text;
sx_exponents_text sx_law_exponents(const sx_law_form *form);

/* One use of a law. Arguments that it does not take are 0. SX_LENGTH may be infinite. */
typedef struct {
  const sx_law *law;
  section_form form;
  double at[SX_ARGUMENT_COUNT];
} sx_law_call;

/* The law for the point-pair potential r^-m. */
section_status sx_law_power(const sx_law_call *call, int m, section_result *result,
                            sx_problem *problem);
/* The law for 4 epsilon ((sigma/r)^12 - (sigma/r)^6), with epsilon and sigma positive. */
section_status sx_law_lj(const sx_law_call *call, double epsilon, double sigma,
                         section_result *result, sx_problem *problem);

#endif
