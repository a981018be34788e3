#include "io/lines.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { END = -1, HALF_UNIT = -2, MOST_NAME_BYTES = 240 };
static const long long most_file_bytes = (long long)SX_MOST_FILE_GIB << 30;
static const char blanks[] = " \t\f\v";

struct sx_lines {
  FILE *file; /* NULL for a memory buffer */
  const unsigned char *at, *end;
  enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;
  long long number, bytes_read;
  int read_error;
  bool after_return, terminated;
  char name[MOST_NAME_BYTES + 1];
  char line[SX_MOST_LINE_BYTES + 4];
  unsigned char block[65536];
};

static bool refill(sx_lines *lines)
{
  if (!lines->file || lines->read_error) return false;
  const size_t size = fread(lines->block, 1, sizeof lines->block, lines->file);
  lines->at = lines->block;
  lines->end = lines->block + size;
  lines->bytes_read += (long long)size;
  if (ferror(lines->file)) lines->read_error = errno ? errno : EIO;
  return size > 0;
}

static int next_byte(sx_lines *lines)
{
  return lines->at != lines->end || refill(lines) ? *lines->at++ : END;
}

/* A byte, or a UTF-16 code unit. */
static int next_unit(sx_lines *lines)
{
  const int first = next_byte(lines);
  if (first == END || lines->encoding == BYTES) return first;
  const int second = next_byte(lines);
  if (second == END) return HALF_UNIT;
  return lines->encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static bool starts_with(const sx_lines *lines, const char *mark)
{
  const size_t size = strlen(mark);
  return lines->at != lines->end && (size_t)(lines->end - lines->at) >= size &&
         memcmp(lines->at, mark, size) == 0;
}

static bool detect_encoding(sx_lines *lines, sx_problem *problem)
{
  if (starts_with(lines, "\x1f\x8b") || starts_with(lines, "\3757zXZ") ||
      starts_with(lines, "\x28\xb5\x2f\xfd"))
    return sx_fail(problem, "%s is compressed; unpack it first", lines->name);
  if (starts_with(lines, "PK\3\4") || starts_with(lines, "\xd0\xcf\x11\xe0"))
    return sx_fail(problem, "%s is an archive or a workbook; save it as plain text", lines->name);
  if (starts_with(lines, "\xff\xfe")) lines->encoding = UTF16_LITTLE;
  if (starts_with(lines, "\xfe\xff")) lines->encoding = UTF16_BIG;
  return true;
}

static sx_lines *create(const char *name, sx_problem *problem)
{
  sx_lines *lines = calloc(1, sizeof *lines);
  if (!lines) {
    sx_fail(problem, "out of memory");
    return NULL;
  }
  /* A long path keeps its end, so that the cause still fits into a message. */
  const size_t length = strlen(name);
  if (length <= MOST_NAME_BYTES)
    memcpy(lines->name, name, length + 1);
  else
    snprintf(lines->name, sizeof lines->name, "...%s", name + length - (MOST_NAME_BYTES - 3));
  return lines;
}

static bool too_large(const sx_lines *lines, sx_problem *problem)
{
  return sx_fail(problem, "%s is larger than the limit of %d GiB", lines->name, SX_MOST_FILE_GIB);
}

static bool attach_file(sx_lines *lines, const char *path, sx_problem *problem)
{
  struct stat status;
  lines->file = fopen(path, "rb");
  if (!lines->file || fstat(fileno(lines->file), &status) != 0)
    return sx_fail(problem, "cannot open %s: %s", lines->name, strerror(errno));
  if (S_ISDIR(status.st_mode))
    return sx_fail(problem, "%s is a directory, not a file", lines->name);
  if (status.st_size > most_file_bytes) return too_large(lines, problem);
  refill(lines);
  return true;
}

sx_lines *sx_lines_open(const char *path, sx_problem *problem)
{
  sx_lines *lines = create(path, problem);
  if (lines && attach_file(lines, path, problem) && detect_encoding(lines, problem)) return lines;
  sx_lines_close(lines);
  return NULL;
}

sx_lines *sx_lines_from_memory(const char *name, const void *bytes, size_t size,
                               sx_problem *problem)
{
  sx_lines *lines = create(name, problem);
  if (!lines || size == 0) return lines;
  lines->at = bytes;
  lines->end = lines->at + size;
  lines->bytes_read = (long long)size;
  if (detect_encoding(lines, problem)) return lines;
  sx_lines_close(lines);
  return NULL;
}

sx_lines *sx_lines_preview(const sx_lines *lines, sx_problem *problem)
{
  const size_t size = lines->at ? (size_t)(lines->end - lines->at) : 0;
  return sx_lines_from_memory(lines->name, lines->at,
                              size < sizeof lines->block ? size : sizeof lines->block, problem);
}

void sx_lines_close(sx_lines *lines)
{
  if (lines && lines->file) fclose(lines->file);
  free(lines);
}

/* UTF-16 becomes UTF-8 unit by unit. Surrogate pairs occur only in labels, and stay distinct. */
static size_t append_unit(sx_lines *lines, size_t length, int unit)
{
  unsigned char *out = (unsigned char *)lines->line + length;
  if (unit < 0x80 || lines->encoding == BYTES) {
    out[0] = unit;
    return length + 1;
  }
  if (unit < 0x800) {
    out[0] = 0xc0 | unit >> 6;
    out[1] = 0x80 | (unit & 0x3f);
    return length + 2;
  }
  out[0] = 0xe0 | unit >> 12;
  out[1] = 0x80 | (unit >> 6 & 0x3f);
  out[2] = 0x80 | (unit & 0x3f);
  return length + 3;
}

/* Bytes in the character at `text`: 1 unless it is well-formed UTF-8. */
static size_t character_size(const unsigned char *text)
{
  const size_t size = text[0] < 0xc2 ? 1 : text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
  for (size_t i = 1; i < size; i++)
    if ((text[i] & 0xc0) != 0x80) return 1;
  return size;
}

/* Replaces the characters that look like a space, a minus or nothing by just that. */
static void replace_lookalikes(char *line)
{
  static const struct {
    const char *character;
    char plain;
  } lookalikes[] = {{"\xa0", ' '},         {"\xc2\xa0", ' '},
                    {"\xe2\x80\xaf", ' '}, {"\xe2\x80\x87", ' '},
                    {"\xe2\x80\x89", ' '}, {"\xe3\x80\x80", ' '},
                    {"\xe2\x88\x92", '-'}, {"\xef\xbb\xbf", 0},
                    {"\xe2\x80\x8b", 0},   {"\x1a", 0}};
  const size_t known = sizeof lookalikes / sizeof *lookalikes;
  char *out = line;
  for (const char *in = line; *in;) {
    const size_t size = character_size((const unsigned char *)in);
    size_t i = 0;
    while (i < known && (strlen(lookalikes[i].character) != size ||
                         memcmp(lookalikes[i].character, in, size) != 0))
      i++;
    if (i == known) {
      memmove(out, in, size);
      out += size;
    } else if (lookalikes[i].plain) {
      *out++ = lookalikes[i].plain;
    }
    in += size;
  }
  *out = '\0';
}

static bool check_reading(const sx_lines *lines, sx_problem *problem)
{
  if (lines->read_error)
    return sx_fail(problem, "cannot read %s: %s", lines->name, strerror(lines->read_error));
  return lines->bytes_read <= most_file_bytes || too_large(lines, problem);
}

bool sx_lines_next_unit(sx_lines *lines, int *unit, sx_problem *problem)
{
  *unit = next_unit(lines);
  if (*unit == HALF_UNIT) *unit = END;
  const bool same_end = *unit == '\n' && lines->after_return;
  if (*unit != END && !same_end) {
    lines->number += lines->terminated;
    lines->terminated = *unit == '\n' || *unit == '\r';
  }
  lines->after_return = *unit == '\r';
  return check_reading(lines, problem);
}

bool sx_lines_next(sx_lines *lines, char **line, sx_problem *problem)
{
  *line = NULL;
  int unit = next_unit(lines);
  if (unit == '\n' && lines->after_return) unit = next_unit(lines);
  if (unit == END && !lines->read_error) return true;
  lines->number++;
  size_t length = 0;
  bool plain = true;
  for (; unit > 0 && unit != '\n' && unit != '\r'; unit = next_unit(lines)) {
    length = append_unit(lines, length, unit);
    plain &= unit < 0x80 && unit != 0x1a;
    if (length > SX_MOST_LINE_BYTES)
      return sx_lines_fail(lines, problem, "longer than the limit of %d bytes", SX_MOST_LINE_BYTES);
  }
  if (!check_reading(lines, problem)) return false;
  if (unit == 0)
    return sx_lines_fail(lines, problem, "a NUL byte, so this is not text; save it as UTF-8");
  if (unit == HALF_UNIT) return sx_lines_fail(lines, problem, "the file ends within a character");
  lines->after_return = unit == '\r';
  lines->terminated = unit != END;
  lines->line[length] = '\0';
  if (!plain) replace_lookalikes(lines->line);
  *line = lines->line;
  return true;
}

bool sx_lines_next_content(sx_lines *lines, char **line, sx_problem *problem)
{
  do {
    if (!sx_lines_next(lines, line, problem)) return false;
    if (!*line) return true;
    (*line)[strcspn(*line, "#")] = '\0';
    *line = sx_trim(*line);
  } while (!**line);
  return true;
}

const char *sx_lines_name(const sx_lines *lines)
{
  return lines->name;
}

long long sx_lines_number(const sx_lines *lines)
{
  return lines->number;
}

bool sx_lines_terminated(const sx_lines *lines)
{
  return lines->terminated;
}

bool sx_lines_fail(const sx_lines *lines, sx_problem *problem, const char *format, ...)
{
  char cause[sizeof problem->text];
  va_list arguments;
  va_start(arguments, format);
  // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): misfires when files share one run
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  return sx_fail(problem, "%s, line %lld: %s", lines->name, lines->number, cause);
}

char *sx_trim(char *text)
{
  text += strspn(text, blanks);
  size_t length = strlen(text);
  while (length > 0 && strchr(blanks, text[length - 1])) length--;
  text[length] = '\0';
  return text;
}

char *sx_next_word(char **text)
{
  char *word = *text + strspn(*text, blanks), *end = word + strcspn(word, blanks);
  *text = end + (*end != '\0');
  *end = '\0';
  return *word ? word : NULL;
}

int sx_split_words(char *line, char **words, int most)
{
  int count = 0;
  for (char *word; (word = sx_next_word(&line)); count++)
    if (count < most) words[count] = word;
  return count;
}
