/* Reads a user's text file line by line, however it was saved: UTF-8 with or without a byte-order
 * mark, UTF-16 with one, a one-byte code page, and LF, CRLF or CR line ends. */
#ifndef SECTION_LINES_H
#define SECTION_LINES_H

#include "problem.h"

#include <stddef.h>

enum { SX_MOST_LINE_BYTES = 65536, SX_MOST_FILE_GIB = 4 };

typedef struct sx_lines sx_lines;

/* Each returns NULL on failure. `name` labels messages. `bytes` must outlive the reader. */
sx_lines *sx_lines_open(const char *path, sx_problem *problem);
sx_lines *sx_lines_from_memory(const char *name, const void *bytes, size_t size,
                               sx_problem *problem);
/* A second reader, for the first 64 KiB of one that has not been read yet. Close it before that is.
 */
sx_lines *sx_lines_preview(const sx_lines *lines, sx_problem *problem);
void sx_lines_close(sx_lines *lines);

/* Sets `line` to the next line without its end, or to NULL after the last one. Non-breaking spaces
 * arrive as spaces and the Unicode minus as '-'. The caller may change the line until the next
 * call. */
bool sx_lines_next(sx_lines *lines, char **line, sx_problem *problem);
/* The same, but drops everything from '#' on, trims, and skips the lines that are then empty. */
bool sx_lines_next_content(sx_lines *lines, char **line, sx_problem *problem);
/* The next byte or UTF-16 code unit as it stands, or -1 at the end: for formats with binary parts
 * or lines of any length. It counts as part of the line last returned. */
bool sx_lines_next_unit(sx_lines *lines, int *unit, sx_problem *problem);

const char *sx_lines_name(const sx_lines *lines);
/* Of the line last returned: its number, from 1, and whether a line end followed it. */
long long sx_lines_number(const sx_lines *lines);
bool sx_lines_terminated(const sx_lines *lines);
/* sx_fail, with "NAME, line N: " in front. */
bool sx_lines_fail(const sx_lines *lines, sx_problem *problem, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Removes spaces and tabs from both ends, in place. */
char *sx_trim(char *text);
/* Cuts the next word off the text, in place. NULL if there is none. */
char *sx_next_word(char **text);
/* Splits at spaces and tabs, in place. Stores up to `most` words and returns how many there are. */
int sx_split_words(char *line, char **words, int most);

#endif
