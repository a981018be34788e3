/* Walks through the entries of a table file. Each runs from a line with its key to `end KEY`. */
#ifndef SECTION_TABLE_ENTRIES_H
#define SECTION_TABLE_ENTRIES_H

#include "io/lines.h"
#include "io/table_file.h"

#include <stdio.h>

#define SX_TABLE_MARK "section-table"
enum { SX_MOST_KEY_BYTES = 127, SX_MOST_WORDS = 64 };

typedef struct {
  sx_lines *lines;
  FILE *copy;             /* if set, each line but a key goes there too */
  sx_table_header header; /* the latest one, since files may have been joined */
  char key[SX_MOST_KEY_BYTES + 1];
  char *word[SX_MOST_WORDS];
  int words; /* on the current line; 0 at the end of the file */
} sx_entries;

void sx_lower_case(char *word);

/* Takes `DATE:` and `UNITS:` from a comment line. False if it has neither. */
bool sx_header_parse(sx_table_header *header, const char *line);
/* Whether a table in `units` may be added to the file at `path`. */
bool sx_header_admits(const sx_table_header *header, const char *path, const char *units,
                      sx_problem *problem);

/* Moves to the next key, or leaves `key` empty at the end of the file. */
bool sx_entries_next(sx_entries *entries, sx_problem *problem);
/* After the key, reads the line with the mark. */
bool sx_entries_enter(sx_entries *entries, long long *version, sx_problem *problem);
/* Reads the next line of an entry into `word`. The file must not end there. */
bool sx_entries_line(sx_entries *entries, sx_problem *problem);
bool sx_entries_at_end(const sx_entries *entries);
/* Passes over all of an entry after its key. */
bool sx_entries_skip(sx_entries *entries, sx_problem *problem);

/* The keys that a file does have, for the error about one that it lacks. */
typedef struct {
  char text[160];
} sx_key_list;
void sx_key_note(sx_key_list *keys, const char *key);
bool sx_key_missing(const sx_key_list *keys, const sx_lines *lines, const char *key,
                    sx_problem *problem);

/* sx_table_read, from lines that are already open. */
bool sx_table_read_lines(sx_table *table, sx_table_header *header, sx_lines *lines, const char *key,
                         sx_problem *problem);

#endif
