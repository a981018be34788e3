#include "io/vtk_words.h"

#include "words.h"

#include <math.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

enum { END = -1 };

static bool is_blank(int unit)
{
  return unit == ' ' || (unit >= '\t' && unit <= '\r') || unit == 0xfeff || unit == 0x1a;
}

static bool cut_short(const sx_vtk_words *in)
{
  return sx_fail(in->problem, "%s ends before all that it announces; is it cut short?",
                 sx_lines_name(in->lines));
}

bool sx_vtk_next(sx_vtk_words *in)
{
  size_t length = 0;
  for (int unit;;) {
    if (!sx_lines_next_unit(in->lines, &unit, in->problem)) return false;
    if (unit == END || (is_blank(unit) && length > 0)) {
      in->word[length] = '\0';
      in->line_ended = unit == '\n';
      return true;
    }
    /* What does not fit is a name, or no word at all. */
    if (!is_blank(unit) && length + 1 < sizeof in->word)
      in->word[length++] = unit > ' ' && unit < 0x7f ? (char)unit : '?';
  }
}

bool sx_vtk_require(sx_vtk_words *in)
{
  return sx_vtk_next(in) && (*in->word || cut_short(in));
}

bool sx_vtk_is(const sx_vtk_words *in, const char *keyword)
{
  return strcasecmp(in->word, keyword) == 0;
}

bool sx_vtk_unexpected(const sx_vtk_words *in, const char *what)
{
  if (!in->binary)
    return sx_lines_fail(in->lines, in->problem, "expected %s of VTK, not '%.40s'", what, in->word);
  return sx_fail(in->problem, "%s: expected %s of VTK, not '%.40s'", sx_lines_name(in->lines), what,
                 in->word);
}

bool sx_vtk_count(const sx_vtk_words *in, long long *count)
{
  return (sx_word_to_long(in->word, count) && *count >= 0 && *count <= INT32_MAX) ||
         sx_vtk_unexpected(in, "a count");
}

bool sx_vtk_next_count(sx_vtk_words *in, long long *count)
{
  return sx_vtk_require(in) && sx_vtk_count(in, count);
}

/* VTK writes its vtkIdType in four bytes, and a long in those of the machine: here eight. */
const sx_vtk_type *sx_vtk_type_named(const char *name)
{
  static const sx_vtk_type types[] = {{"float", SX_VTK_REAL, 4},
                                      {"double", SX_VTK_REAL, 8},
                                      {"char", SX_VTK_SIGNED, 1},
                                      {"signed_char", SX_VTK_SIGNED, 1},
                                      {"short", SX_VTK_SIGNED, 2},
                                      {"int", SX_VTK_SIGNED, 4},
                                      {"long", SX_VTK_SIGNED, 8},
                                      {"vtkIdType", SX_VTK_SIGNED, 4},
                                      {"unsigned_char", SX_VTK_UNSIGNED, 1},
                                      {"unsigned_short", SX_VTK_UNSIGNED, 2},
                                      {"unsigned_int", SX_VTK_UNSIGNED, 4},
                                      {"unsigned_long", SX_VTK_UNSIGNED, 8},
                                      {"vtktypeint8", SX_VTK_SIGNED, 1},
                                      {"vtktypeuint8", SX_VTK_UNSIGNED, 1},
                                      {"vtktypeint16", SX_VTK_SIGNED, 2},
                                      {"vtktypeuint16", SX_VTK_UNSIGNED, 2},
                                      {"vtktypeint32", SX_VTK_SIGNED, 4},
                                      {"vtktypeuint32", SX_VTK_UNSIGNED, 4},
                                      {"vtktypeint64", SX_VTK_SIGNED, 8},
                                      {"vtktypeuint64", SX_VTK_UNSIGNED, 8},
                                      {"bit", SX_VTK_BIT, 1},
                                      {"string", SX_VTK_STRING, 1},
                                      {"utf8_string", SX_VTK_STRING, 1}};
  for (size_t i = 0; i < sizeof types / sizeof *types; i++)
    if (strcasecmp(name, types[i].name) == 0) return &types[i];
  return NULL;
}

bool sx_vtk_next_type(sx_vtk_words *in, const sx_vtk_type **type)
{
  if (!sx_vtk_require(in)) return false;
  *type = sx_vtk_type_named(in->word);
  return *type || sx_vtk_unexpected(in, "a data type");
}

/* Reads the rest of a line, and keeps its start, without blanks, as the word. */
static bool read_line(sx_vtk_words *in)
{
  size_t length = 0;
  for (int unit = 0; unit != '\n' && unit != END;) {
    if (!sx_lines_next_unit(in->lines, &unit, in->problem)) return false;
    if (unit > ' ' && length + 1 < sizeof in->word) in->word[length++] = (char)unit;
    in->line_ended = unit == '\n';
  }
  in->word[length] = '\0';
  return true;
}

bool sx_vtk_start_array(sx_vtk_words *in)
{
  return !in->binary || in->line_ended || read_line(in);
}

/* Shifts so many bytes into `bits`. */
static bool read_bytes(sx_vtk_words *in, uint64_t count, uint64_t *bits)
{
  for (int byte; count > 0; count--) {
    if (!sx_lines_next_unit(in->lines, &byte, in->problem)) return false;
    if (byte == END) return cut_short(in);
    *bits = *bits << 8 | (byte & 0xff);
  }
  return true;
}

static double from_bits(const sx_vtk_type *type, uint64_t bits)
{
  const uint64_t sign = (uint64_t)1 << (8 * type->bytes - 1);
  const union {
    uint32_t bits;
    float value;
  } narrow = {(uint32_t)bits};
  const union {
    uint64_t bits;
    double value;
  } wide = {bits};
  if (type->kind == SX_VTK_REAL) return type->bytes == 4 ? narrow.value : wide.value;
  return type->kind == SX_VTK_SIGNED ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
}

bool sx_vtk_value(sx_vtk_words *in, const sx_vtk_type *type, double *value)
{
  uint64_t bits = 0;
  if (type->kind > SX_VTK_REAL)
    return sx_fail(in->problem, "%s: the data type %s cannot be used for numbers",
                   sx_lines_name(in->lines), type->name);
  if (in->binary) {
    if (!read_bytes(in, type->bytes, &bits)) return false;
    *value = from_bits(type, bits);
    return true;
  }
  if (!sx_vtk_require(in)) return false;
  if (sx_word_to_double(in->word, value)) return true;
  *value = NAN;
  const char *word = in->word + (*in->word == '-');
  return strcasecmp(word, "nan") == 0 || strcasecmp(word, "inf") == 0 ||
         sx_vtk_unexpected(in, "a number");
}

/* As text, a string is a line. As bytes, its length comes first, in 8, 4, 2 or 1 bytes as their two
 * highest bits tell. */
static bool skip_string(sx_vtk_words *in)
{
  uint64_t length = 0, ignored = 0;
  if (!in->binary) return read_line(in) && (in->line_ended || *in->word || cut_short(in));
  if (!read_bytes(in, 1, &length)) return false;
  const int bytes = 8 >> (length >> 6);
  length &= 0x3f;
  return read_bytes(in, bytes - 1, &length) && read_bytes(in, length, &ignored);
}

bool sx_vtk_skip_values(sx_vtk_words *in, const sx_vtk_type *type, long long count)
{
  uint64_t ignored = 0;
  double value;
  if (type->kind == SX_VTK_STRING && !in->binary && !in->line_ended && !read_line(in)) return false;
  if (type->kind == SX_VTK_BIT && in->binary) return read_bytes(in, (count + 7) / 8, &ignored);
  if (type->kind == SX_VTK_BIT) type = sx_vtk_type_named("char");
  for (; count > 0; count--)
    if (type->kind == SX_VTK_STRING ? !skip_string(in) : !sx_vtk_value(in, type, &value))
      return false;
  return true;
}

/* It ends at a blank line, but the name of a component may be blank too. */
bool sx_vtk_skip_metadata(sx_vtk_words *in, long long components)
{
  if (!in->line_ended && !read_line(in)) return false;
  for (long long names = 0;; names--) {
    if (!read_line(in)) return false;
    if (!in->line_ended || (!*in->word && names <= 0)) return true;
    if (sx_vtk_is(in, "COMPONENT_NAMES")) names = components + 1;
  }
}
