#include "io/curve_columns.h"

#include "io/unicode_forms.h"
#include "words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool sx_column_choice_parse(sx_column_choice *choice, const char *text, sx_problem *problem)
{
  *choice = (sx_column_choice){.given = text};
  if (!text) return true;
  char(*word)[64] = choice->word;
  int used = 0;
  sscanf(text, "%63[^,], %63[^,], %63[^,], %63[^,]%n, %63[^,]%n", word[SX_COLUMN_FIBRE], word[0],
         word[1], word[2], &used, word[SX_COLUMN_RADIUS], &used);
  if (!used || text[used] || strcmp(word[0], "-") == 0 || strcmp(word[1], "-") == 0)
    return sx_fail(problem,
                   "--columns takes four or five names or numbers: FIBRE,X,Y,Z[,RADIUS], not '%s'",
                   text);
  for (int k = 0; k < 5 && *word[k]; k++) {
    long long number;
    if (!sx_word_to_long(word[k], &number))
      choice->by_name |= k != SX_COLUMN_RADIUS && strcmp(word[k], "-") != 0;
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
  static const char *const stems[] = {
      "identity", "id",       "name",  "label", "mol",    "molecule", "object",
      "segment",  "line",     "track", "trace", "path",   "chain",    "tube",
      "strand",   "filament", "curve", "faser", "fibril", "fiber",    "fibre"};
  for (int i = sizeof stems / sizeof *stems; i-- > 0;)
    if (spelled(name, stems[i], "||id|", "||s|id|no|nr|num|number|index|idx|label|name|"))
      return i + 1;
  return 0;
}

static bool same_name(const char *one, const char *other)
{
  sx_array both = {0};
  sx_problem ignored;
  const bool same = sx_append_decomposed(&both, one, &ignored) &&
                    sx_append_decomposed(&both, other, &ignored) &&
                    strcasecmp(both.items, strchr(both.items, '\0') + 1) == 0;
  free(both.items);
  return same;
}

static int find_column(const sx_csv_row *row, int role, const char *chosen)
{
  int found = SX_NO_COLUMN, best = 0;
  for (int column = 0; column < row->count; column++) {
    char name[64];
    simplify(sx_csv_field(row, column), name);
    const int score =
        chosen ? same_name(sx_csv_field(row, column), chosen) : likelihood(name, role);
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

static const char units[] = "||m|mm|um|nm|a|px|pixel|pixels|vox|voxel|voxels|micron|microns|";

double sx_radius_factor(const char *name)
{
  char simple[64];
  simplify(name, simple);
  if (strstr(simple, "curv") || strstr(simple, "bend") || strstr(simple, "gyration")) return 0;
  if (strstr(simple, "radius") || strstr(simple, "radii") || spelled(simple, "r", "||", units))
    return 1;
  return strstr(simple, "diameter") || strstr(simple, "durchmesser") ||
                 spelled(simple, "diam", "||", units)
             ? 0.5
             : 0;
}

static bool names_frame(const char *name)
{
  static const char after[] = "||id|no|nr|number|index|step|point|s|ms|sec|min|";
  return spelled(name, "frame", "||time|", after) || spelled(name, "time", "||", after) ||
         spelled(name, "t", "||pos|position|", "||s|");
}

/* Of several radii, the one with the shortest name is taken: "radius" before "inner radius". */
bool sx_further_columns_find(const sx_csv_row *row, const sx_column_choice *choice,
                             sx_further_columns *columns)
{
  const char *chosen = choice->word[SX_COLUMN_RADIUS];
  long long number = 0;
  const bool numbered = sx_word_to_long(chosen, &number) || strcmp(chosen, "-") == 0;
  *columns = (sx_further_columns){(int)number - 1, SX_NO_COLUMN, SX_NO_COLUMN, 1, ""};
  for (int column = 0; column < row->count; column++) {
    const char *field = sx_csv_field(row, column);
    char name[64];
    simplify(field, name);
    if (columns->frame < 0 && names_frame(name)) columns->frame = column;
    if (strcmp(name, "curvature") == 0) columns->curvature = column;
    const bool shortest = columns->radius < 0 || strlen(field) < strlen(columns->radius_name);
    if (numbered  ? column != number - 1
        : *chosen ? !same_name(field, chosen)
                  : !(shortest && sx_radius_factor(field) > 0))
      continue;
    columns->radius = column;
    columns->radius_factor = sx_radius_factor(field) == 0.5 ? 0.5 : 1;
    snprintf(columns->radius_name, sizeof columns->radius_name, "%.*s",
             sx_whole_characters(field, 50), field);
  }
  return *columns->radius_name || columns->frame >= 0 || columns->curvature >= 0;
}
