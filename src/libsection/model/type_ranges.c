#include "model/type_ranges.h"

#include <ctype.h>
#include <stdlib.h>

static long number_or(const char **text, long absent)
{
  if (!isdigit((unsigned char)**text)) return absent;
  char *end;
  const long number = strtol(*text, &end, 10);
  *text = end;
  return number;
}

bool sx_type_ranges_parse(sx_type_ranges *ranges, const char *text, int types)
{
  for (ranges->count = 0; ranges->count < SX_MOST_TYPE_RANGES; text++) {
    const long least = number_or(&text, *text == '*');
    long most = least;
    if (*text == '*') {
      text++;
      most = number_or(&text, types);
    }
    if (least < 1 || most < least || most > types) return false;
    ranges->range[ranges->count].least = least;
    ranges->range[ranges->count++].most = most;
    if (*text != ',') return *text == '\0';
  }
  return false;
}

bool sx_type_ranges_hold(const sx_type_ranges *ranges, int type)
{
  for (int i = 0; i < ranges->count; i++)
    if (type >= ranges->range[i].least && type <= ranges->range[i].most) return true;
  return false;
}
