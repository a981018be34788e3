#include "io/curve_columns.h"

#include "words.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

bool sx_column_choice_parse(sx_column_choice *choice, const char *text, sx_problem *problem)
{
  *choice = (sx_column_choice){.given = text};
  if (!text) return true;
  char(*word)[64] = choice->word;
  int used = 0;
  sscanf(text, "%63[^,], %63[^,], %63[^,], %63[^,]%n", word[SX_COLUMN_FIBRE], word[0], word[1],
         word[2], &used);
  if (!used || text[used] || strcmp(word[0], "-") == 0 || strcmp(word[1], "-") == 0)
    return sx_fail(problem, "--columns takes four names or numbers: FIBRE,X,Y,Z, not '%s'", text);
  for (int k = 0; k < 4; k++) {
    long long number;
    if (!sx_word_to_long(word[k], &number))
      choice->by_name |= strcmp(word[k], "-") != 0;
    else if (number < 1 || number > SX_MOST_FIELDS)
      return sx_fail(problem, "--columns counts from 1 to %d", SX_MOST_FIELDS);
  }
  return true;
}

/* Lower case, without punctuation or a unit in brackets: "Position_X [nm]" gives "positionx". */
static void simplify(const char *name, char simple[64])
{
  int length = 0;
  for (; *name && !strchr("([{/", *name) && length < 63; name++)
    if (isalnum((unsigned char)*name)) simple[length++] = (char)tolower((unsigned char)*name);
  simple[length] = '\0';
}

/* Whether `name` is `stem`, with one of the words before it and one after it. */
static bool spelled(const char *name, const char *stem, const char *before, const char *after)
{
  for (const char *at = strstr(name, stem); at; at = strstr(at + 1, stem)) {
    char head[68], tail[68];
    snprintf(head, sizeof head, "|%.*s|", (int)(at - name), name);
    snprintf(tail, sizeof tail, "|%s|", at + strlen(stem));
    if (strstr(before, head) && strstr(after, tail)) return true;
  }
  return false;
}

/* How surely a simplified name stands for a role; 0 if it does not. */
static int likelihood(const char *name, int role)
{
  if (role != SX_COLUMN_FIBRE) {
    const char axis[] = {(char)('x' + role), '\0'};
    return 2 * (strcmp(name, axis) == 0) +
           spelled(name, axis,
                   "||pos|position|coord|coordinate|point|points|centre|center|centroid|",
                   "||pos|position|coord|coordinate|m|mm|um|nm|a|px|pixel|pixels|vox|voxel|voxels|"
                   "micron|microns|");
  }
  static const char *const stems[] = {"id",     "name",    "label",  "mol",    "molecule",
                                      "object", "segment", "line",   "track",  "trace",
                                      "path",   "chain",   "tube",   "strand", "filament",
                                      "curve",  "faser",   "fibril", "fiber",  "fibre"};
  for (int i = sizeof stems / sizeof *stems; i-- > 0;)
    if (spelled(name, stems[i], "||id|", "||s|id|no|nr|num|number|index|idx|label|name|"))
      return i + 1;
  return 0;
}

static int find_column(const sx_csv_row *row, int role, const char *chosen)
{
  int found = SX_NO_COLUMN, best = 0;
  for (int column = 0; column < row->count; column++) {
    char name[64];
    simplify(sx_csv_field(row, column), name);
    const int score =
        chosen ? strcasecmp(sx_csv_field(row, column), chosen) == 0 : likelihood(name, role);
    if (score == 0 || score < best) continue;
    found = score == best ? SX_SEVERAL_COLUMNS : column;
    best = score;
  }
  return found;
}

bool sx_curve_columns_find(const sx_csv_row *row, const sx_column_choice *choice,
                           sx_curve_columns *columns)
{
  bool named = true;
  for (int role = 0; role < 4; role++) {
    const char *chosen = choice->given ? choice->word[role] : NULL;
    long long number = 0;
    if (chosen && (strcmp(chosen, "-") == 0 || sx_word_to_long(chosen, &number))) {
      columns->of[role] = (int)number - 1;
      continue;
    }
    columns->of[role] = find_column(row, role, chosen);
    if (chosen || role < 2) named &= columns->of[role] != SX_NO_COLUMN;
  }
  return named && (choice->by_name || !choice->given);
}
