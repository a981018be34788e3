// The parts of the C library that the styles use.
#ifndef LMP_SECTION_LIBRARY_H
#define LMP_SECTION_LIBRARY_H

#include <cmath>

extern "C" {
#include "contact/bounds.h"
#include "io/table_file.h"
#include "model/type_ranges.h"
#include "system/bundles.h"
#include "system/fibre_contacts.h"
#include "system/inspect.h"
#include "system/minimizer.h"
#include "words.h"
}

#endif
