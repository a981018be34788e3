/* Unicode can spell one letter in several ways, which look the same. */
#ifndef SECTION_UNICODE_FORMS_H
#define SECTION_UNICODE_FORMS_H

#include "numerics/dynamic_array.h"

/* Appends to an array of bytes a string, with its NUL, that is the same for all spellings of a text
 * in Latin, Greek, Cyrillic, kana or Hangul. It serves only for comparing. Bytes that are not UTF-8
 * count as Latin-1. */
bool sx_append_decomposed(sx_array *bytes, const char *text, sx_problem *problem);

/* The bytes of `text`, up to `most`, that end on a whole character: a precision for printf. */
int sx_whole_characters(const char *text, int most);

#endif
