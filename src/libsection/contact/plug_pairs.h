/* The plugs that pieces hold. */
#ifndef SECTION_PLUG_PAIRS_H
#define SECTION_PLUG_PAIRS_H

#include "contact/kernel.h"
#include "contact/plugs.h"

/* A pair of plugs costs as much as this many sections. */
enum { SX_PLUG_COST = 200 };

/* `face` is 0 for the back and 1 for the front. */
sx_plug sx_plug_of(const sx_pieces *pieces, int i, int face);

#endif
