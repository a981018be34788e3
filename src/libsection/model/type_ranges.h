/* A list of LAMMPS types such as "1,3*5". */
#ifndef SECTION_TYPE_RANGES_H
#define SECTION_TYPE_RANGES_H

#include <stdbool.h>

enum { SX_MOST_TYPE_RANGES = 64 };

typedef struct {
  int count;
  struct {
    long least, most;
  } range[SX_MOST_TYPE_RANGES];
} sx_type_ranges;

/* Takes N, *, N*, *N and M*N, joined by commas. False if the text is something else, or names a
 * type beyond `types`. */
bool sx_type_ranges_parse(sx_type_ranges *ranges, const char *text, int types);
bool sx_type_ranges_hold(const sx_type_ranges *ranges, int type);

#endif
