#include "io/table_entries.h"

#include "words.h"

#include <string.h>
#include <strings.h>

static bool find_tag(const char *line, const char *tag, char *value, size_t size)
{
  for (const char *at = line; *at; at++) {
    if (strncasecmp(at, tag, strlen(tag)) != 0 || (at > line && !strchr(" \t#", at[-1]))) continue;
    at += strlen(tag);
    at += strspn(at, " \t");
    snprintf(value, size, "%.*s", (int)strcspn(at, " \t"), at);
    return true;
  }
  return false;
}

void sx_lower_case(char *word)
{
  for (; *word; word++)
    if (*word >= 'A' && *word <= 'Z') *word += 'a' - 'A';
}

bool sx_header_parse(sx_table_header *header, const char *line)
{
  sx_table_header found = {"", "", 1};
  const bool dated = find_tag(line, "DATE:", found.date, sizeof found.date);
  if (!find_tag(line, "UNITS:", found.units, sizeof found.units) && !dated) return false;
  sx_lower_case(found.units);
  *header = found;
  return true;
}

bool sx_header_admits(const sx_table_header *header, const char *path, const char *units,
                      sx_problem *problem)
{
  return !header->units[0] || strcmp(header->units, units) == 0 ||
         sx_fail(problem, "%s has UNITS: %s, so a table in %s units needs another file", path,
                 header->units, units);
}

/* A comment that only mentions a date must not cancel the units above it. */
static void note_header(sx_entries *entries, const char *comment)
{
  sx_table_header found;
  if (!sx_header_parse(&found, comment) || (!found.units[0] && entries->header.units[0])) return;
  found.line = sx_lines_number(entries->lines);
  entries->header = found;
}

static bool read_words(sx_entries *entries, bool between, sx_problem *problem)
{
  for (entries->words = 0; entries->words == 0;) {
    char *line;
    if (!sx_lines_next(entries->lines, &line, problem)) return false;
    if (!line) return true;
    char *comment = line + strcspn(line, "#");
    const bool bare = comment == line + strspn(line, " \t");
    if (between && bare) note_header(entries, comment);
    /* The caller decides whether to copy a key. */
    if (entries->copy && (bare || !between)) fprintf(entries->copy, "%s\n", line);
    *comment = '\0';
    entries->words = sx_split_words(line, entries->word, SX_MOST_WORDS);
  }
  return entries->words <= SX_MOST_WORDS ||
         sx_lines_fail(entries->lines, problem, "more than %d words on a line", SX_MOST_WORDS);
}

bool sx_entries_next(sx_entries *entries, sx_problem *problem)
{
  entries->key[0] = '\0';
  if (!read_words(entries, true, problem)) return false;
  if (entries->words == 0) return true;
  if (entries->words > 1 || strlen(entries->word[0]) > SX_MOST_KEY_BYTES)
    return sx_lines_fail(entries->lines, problem,
                         "expected a table's key alone on this line; was the file made by "
                         "`section table`?");
  snprintf(entries->key, sizeof entries->key, "%s", entries->word[0]);
  return true;
}

bool sx_entries_at_end(const sx_entries *entries)
{
  return entries->words == 2 && strcasecmp(entries->word[0], "end") == 0 &&
         strcasecmp(entries->word[1], entries->key) == 0;
}

bool sx_entries_line(sx_entries *entries, sx_problem *problem)
{
  if (!read_words(entries, false, problem)) return false;
  if (entries->words > 0 && (sx_lines_terminated(entries->lines) || sx_entries_at_end(entries)))
    return true;
  return sx_lines_fail(entries->lines, problem,
                       "the file is truncated: it ends within table %s; copy or make it again",
                       entries->key);
}

bool sx_entries_enter(sx_entries *entries, long long *version, sx_problem *problem)
{
  if (!sx_entries_line(entries, problem)) return false;
  if (entries->words == 2 && strcasecmp(entries->word[0], SX_TABLE_MARK) == 0 &&
      sx_word_to_long(entries->word[1], version) && *version >= 1)
    return true;
  if (strcmp(entries->word[0], "N") == 0)
    return sx_lines_fail(entries->lines, problem,
                         "%s is a table for pair_style table, not a section table; make one with "
                         "`section table`",
                         entries->key);
  return sx_lines_fail(entries->lines, problem,
                       "expected '" SX_TABLE_MARK " VERSION' after the key %s; was the file made "
                       "by `section table`?",
                       entries->key);
}

bool sx_entries_skip(sx_entries *entries, sx_problem *problem)
{
  long long version;
  if (!sx_entries_enter(entries, &version, problem)) return false;
  while (sx_entries_line(entries, problem)) {
    if (sx_entries_at_end(entries)) return true;
    if (strcasecmp(entries->word[0], SX_TABLE_MARK) == 0)
      return sx_lines_fail(entries->lines, problem,
                           "table %s is truncated: another begins before its end; make it again",
                           entries->key);
  }
  return false;
}

void sx_key_note(sx_key_list *keys, const char *key)
{
  const size_t length = strlen(keys->text), room = sizeof keys->text - length;
  if ((size_t)snprintf(keys->text + length, room, "%s%s", length ? ", " : "", key) >= room)
    memcpy(keys->text + sizeof keys->text - sizeof "...", "...", sizeof "...");
}

bool sx_key_missing(const sx_key_list *keys, const sx_lines *lines, const char *key,
                    sx_problem *problem)
{
  if (sx_lines_number(lines) == 0) return sx_fail(problem, "%s is empty", sx_lines_name(lines));
  return sx_lines_fail(lines, problem, "the file ends without a table of key %s; it has %s", key,
                       keys->text[0] ? keys->text : "none");
}
