// The parts of the C library that the styles use.
#ifndef LMP_SECTION_LIBRARY_H
#define LMP_SECTION_LIBRARY_H

#include <cmath>

extern "C" {
#include "fibre/kernel.h"
#include "files/table_file.h"
#include "tables/coefficients.h"
#include "words.h"
}

#endif
