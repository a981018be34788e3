#include "io/dump_reader.h"

#include "io/dump_atoms.h"
#include "words.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

enum { MOST_WORDS = SX_MOST_DUMP_COLUMNS + 2, UNKNOWN = -1 };

typedef struct {
  sx_bead_file *frame;
  sx_lines *lines;
  sx_dump_request *request;
  char *word[MOST_WORDS];
  int words;             /* 0 at the end of the file */
  long long step, atoms; /* as this frame's head says, or UNKNOWN */
  bool has_box;
  long long frames, first_step, last_step; /* of the whole frames so far */
} reader;

bool sx_is_dump(const sx_lines *lines, bool *is_dump, sx_problem *problem)
{
  sx_lines *head = sx_lines_preview(lines, problem);
  char *line = NULL;
  const bool read = head && sx_lines_next_content(head, &line, problem);
  *is_dump = read && line && strncasecmp(line, "ITEM:", strlen("ITEM:")) == 0;
  sx_lines_close(head);
  return read;
}

static bool next_words(reader *in, sx_problem *problem)
{
  char *line;
  if (!sx_lines_next_content(in->lines, &line, problem)) return false;
  in->words = line ? sx_split_words(line, in->word, MOST_WORDS) : 0;
  return in->words <= MOST_WORDS ||
         sx_lines_fail(in->lines, problem, "more columns than the limit of %d",
                       SX_MOST_DUMP_COLUMNS);
}

static bool has_word(const reader *in, int at, const char *word)
{
  return at < in->words && strcasecmp(in->word[at], word) == 0;
}

static bool cut_short(const reader *in, sx_problem *problem)
{
  if (!in->frames) return sx_lines_fail(in->lines, problem, "the first frame is cut short");
  return sx_lines_fail(in->lines, problem,
                       "a frame is cut short; the last whole one is that of --step=%lld",
                       in->last_step);
}

/* The next line of an item. */
static bool next_row(reader *in, sx_problem *problem)
{
  return next_words(in, problem) &&
         ((in->words > 0 && !has_word(in, 0, "ITEM:")) || cut_short(in, problem));
}

static bool read_count(reader *in, const char *what, long long most, long long *value,
                       sx_problem *problem)
{
  if (!next_row(in, problem)) return false;
  if (in->words == 1 && sx_word_to_long(in->word[0], value) && *value >= 0 && *value <= most)
    return true;
  return sx_lines_fail(in->lines, problem, "%s must be one whole number from 0 to %lld", what,
                       most);
}

/* The bounds of a tilted box are those of the orthogonal one around it. */
static void set_box(sx_box *box, double row[3][4])
{
  const double xy = row[0][2], xz = row[1][2], yz = row[2][2];
  if (box->form == SX_BOX_TILTED) {
    row[0][0] -= fmin(xy, 0) + fmin(xz, 0);
    row[0][1] -= fmax(xy, 0) + fmax(xz, 0);
    row[1][0] -= fmin(yz, 0);
    row[1][1] -= fmax(yz, 0);
  }
  const bool general = box->form == SX_BOX_GENERAL;
  for (int k = 0; k < 3; k++) {
    box->origin.at[k] = row[k][general ? 3 : 0];
    if (general)
      box->edge[k] = sx_vector_of(row[k]);
    else
      box->edge[k].at[k] = row[k][1] - row[k][0];
  }
  if (!general) box->edge[1].x = xy, box->edge[2].x = xz, box->edge[2].y = yz;
}

static bool read_box(reader *in, sx_problem *problem)
{
  sx_box *box = &in->frame->box;
  *box = (sx_box){.form = has_word(in, 3, "xy")    ? SX_BOX_TILTED
                          : has_word(in, 3, "abc") ? SX_BOX_GENERAL
                                                   : SX_BOX_ORTHOGONAL};
  const int numbers = box->form == SX_BOX_TILTED ? 3 : box->form == SX_BOX_GENERAL ? 4 : 2;
  const int flags = box->form == SX_BOX_TILTED ? 6 : box->form == SX_BOX_GENERAL ? 5 : 3;
  char *boundary = in->frame->boundary;
  for (int k = 0; k < 3; k++)
    boundary[k] = in->words == flags + 3 ? (char)tolower((unsigned char)*in->word[flags + k]) : 0;
  if (in->words > flags && strspn(boundary, "pfsm") != 3)
    return sx_lines_fail(in->lines, problem, "expected three boundaries, such as pp pp ff");
  double row[3][4] = {{0}};
  for (int k = 0; k < 3; k++) {
    if (!next_row(in, problem)) return false;
    if (in->words != numbers)
      return sx_lines_fail(in->lines, problem, "this box needs %d numbers a line", numbers);
    for (int n = 0; n < numbers; n++)
      if (!sx_read_number(in->lines, in->word[n], &row[k][n], problem)) return false;
  }
  set_box(box, row);
  in->has_box = true;
  return sx_box_is_sound(box) ||
         sx_lines_fail(in->lines, problem, "the box is empty or inside out");
}

static bool is_wanted(const reader *in)
{
  return in->request->step == SX_LAST_STEP || in->request->step == in->step;
}

static bool read_atoms(reader *in, sx_problem *problem)
{
  if (in->step == UNKNOWN || in->atoms == UNKNOWN || !in->has_box)
    return sx_lines_fail(in->lines, problem,
                         "the atoms must follow a TIMESTEP, a NUMBER OF ATOMS and BOX BOUNDS");
  sx_dump_columns columns = {0};
  if (is_wanted(in) && !sx_dump_columns_find(&columns, in->lines, in->word + 2, in->words - 2,
                                             in->request->column, problem))
    return false;
  in->request->has_molecules = columns.molecule >= 0;
  in->frame->atoms.count = 0;
  in->frame->atom_types = 0;
  for (long long n = 0; n < in->atoms; n++) {
    if (!next_row(in, problem)) return false;
    if (in->words < columns.count && !sx_lines_terminated(in->lines)) return cut_short(in, problem);
    if (is_wanted(in) &&
        !sx_dump_add_atom(in->frame, &columns, in->lines, in->word, in->words, problem))
      return false;
  }
  if (!in->frames++) in->first_step = in->step;
  in->last_step = in->step;
  in->step = in->atoms = UNKNOWN;
  in->has_box = false;
  return true;
}

static bool read_item(reader *in, sx_problem *problem)
{
  if (!has_word(in, 0, "ITEM:"))
    return sx_lines_fail(in->lines, problem,
                         "expected ITEM:, not '%.60s'; does the number of atoms fit the rows?",
                         in->word[0]);
  if (has_word(in, 1, "TIMESTEP")) return read_count(in, "the step", LLONG_MAX, &in->step, problem);
  if (has_word(in, 1, "NUMBER") && has_word(in, 3, "ATOMS"))
    return read_count(in, "the number of atoms", SX_MOST_BEADS, &in->atoms, problem);
  if (has_word(in, 1, "BOX")) return read_box(in, problem);
  if (has_word(in, 1, "ATOMS")) return read_atoms(in, problem);
  if (has_word(in, 1, "TIME") || has_word(in, 1, "UNITS")) return next_row(in, problem);
  return sx_lines_fail(in->lines, problem,
                       "this item is not one of a dump of atoms; use dump custom or dump atom");
}

static bool find_frame(reader *in, sx_problem *problem)
{
  const long long wanted = in->request->step;
  while (!in->frames || in->last_step != wanted) {
    if (!next_words(in, problem)) return false;
    if (in->words == 0) break;
    if (!read_item(in, problem)) return false;
  }
  if (!in->frames || in->step != UNKNOWN || in->atoms != UNKNOWN || in->has_box)
    return cut_short(in, problem);
  if (wanted == SX_LAST_STEP || wanted == in->last_step) return true;
  return sx_fail(problem, "%s has no frame at step %lld; its %lld frame(s) go from %lld to %lld",
                 sx_lines_name(in->lines), wanted, in->frames, in->first_step, in->last_step);
}

bool sx_dump_read(sx_bead_file *frame, sx_lines *lines, sx_dump_request *request,
                  sx_problem *problem)
{
  *frame = (sx_bead_file){0};
  reader in = {
      .frame = frame, .lines = lines, .request = request, .step = UNKNOWN, .atoms = UNKNOWN};
  if (!find_frame(&in, problem)) return false;
  request->step = in.last_step;
  return frame->atoms.count > 0 ||
         sx_fail(problem, "%s has no atoms at step %lld", sx_lines_name(lines), in.last_step);
}
