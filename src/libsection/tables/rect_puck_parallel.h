/* The energies of parallel ribbons that point at each other, as rect_end.h defines them. */
#ifndef SECTION_RECT_PUCK_PARALLEL_H
#define SECTION_RECT_PUCK_PARALLEL_H

#include "tables/rect_end.h"

sx_field sx_puck_parallel(const sx_rect_end *law, bool on_body, const double across[2],
                          double offset);

#endif
