/* Strict conversion between a word and a number. */
#ifndef SECTION_WORDS_H
#define SECTION_WORDS_H

#include <stdbool.h>

/* Each accepts only a whole word that is a finite decimal number. */
bool sx_word_to_double(const char *word, double *value);
bool sx_word_to_long(const char *word, long long *value);

/* The shortest decimal form that reads back as exactly `value`. */
typedef struct {
  char text[26];
} sx_number_word;
sx_number_word sx_exact(double value);

#endif
