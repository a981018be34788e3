// The parts of the C library that the styles use.
#ifndef LMP_SECTION_LIBRARY_H
#define LMP_SECTION_LIBRARY_H

#include <cmath>

extern "C" {
#include "contact/kernel.h"
#include "io/table_file.h"
#include "model/coefficients.h"
#include "words.h"
}

#endif
