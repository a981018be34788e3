/* Lines of numbers, several times faster than printf makes them. */
#ifndef SECTION_NUMBER_LINE_H
#define SECTION_NUMBER_LINE_H

#include <stdio.h>

/* Room for 12 numbers. Start with `length` 0. */
typedef struct {
  int length;
  char text[12 * 24];
} sx_number_line;

void sx_number_line_whole(sx_number_line *line, long long value);
/* With 15 significant digits, the last of which may be off by one. */
void sx_number_line_real(sx_number_line *line, double value);
void sx_number_line_write(sx_number_line *line, FILE *stream);

#endif
