#include "io/number_line.h"

#include <math.h>
#include <stdbool.h>

static void put_digits(sx_number_line *line, bool negative, unsigned long long digits, int decimals)
{
  char reversed[24];
  int count = 0;
  for (; digits > 0 || count <= decimals; digits /= 10)
    reversed[count++] = (char)('0' + digits % 10);
  if (negative) line->text[line->length++] = '-';
  while (count > 0) {
    if (count == decimals) line->text[line->length++] = '.';
    line->text[line->length++] = reversed[--count];
  }
  line->text[line->length++] = ' ';
}

void sx_number_line_whole(sx_number_line *line, long long value)
{
  put_digits(line, value < 0, value < 0 ? -(unsigned long long)value : (unsigned long long)value,
             0);
}

void sx_number_line_real(sx_number_line *line, double value)
{
  const double size = fabs(value);
  if (size != 0 && !(size >= 1e-4 && size < 1e15)) {
    line->length += snprintf(line->text + line->length, 24, "%.15g ", value);
    return;
  }
  int decimals = 0;
  double scale = 1; /* exact, as it stays below 1e22 */
  for (; size != 0 && size * scale < 1e14; decimals++) scale *= 10;
  unsigned long long digits = llrint(size * scale);
  for (; decimals > 0 && digits % 10 == 0; decimals--) digits /= 10;
  put_digits(line, value < 0, digits, decimals);
}

void sx_number_line_write(sx_number_line *line, FILE *stream)
{
  line->text[line->length - 1] = '\n';
  fwrite(line->text, 1, line->length, stream);
}
