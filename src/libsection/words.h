/* Strict conversion of one word of user input to a number. */
#ifndef SECTION_WORDS_H
#define SECTION_WORDS_H

#include <stdbool.h>

/* Each accepts only a whole word that is a finite decimal number. */
bool sx_word_to_double(const char *word, double *value);
bool sx_word_to_long(const char *word, long long *value);

#endif
