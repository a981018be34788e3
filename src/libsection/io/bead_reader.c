#include "io/bead_reader.h"

#include "words.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_WORDS = 12, MOST_LABELS = 1000, LABEL_BYTES = 64 };

typedef struct {
  char name[LABEL_BYTES];
  int type;
} type_label;

typedef struct {
  sx_bead_file *file;
  sx_lines *lines;
  enum { HEADER, ATOMS, BONDS, ATOM_LABELS, BOND_LABELS, OTHER } section;
  long long atoms, bonds;     /* as the header promises */
  const sx_atom_style *style; /* NULL unless the Atoms line names it */
  int columns;                /* of the first atom */
  sx_array labels[2];         /* of atom types and of bond types */
  char *word[MOST_WORDS];
  int words;
} reader;

bool sx_read_number(const sx_lines *lines, const char *word, double *value, sx_problem *problem)
{
  if (sx_word_to_double(word, value) && fabs(*value) <= 1e50) return true;
  return sx_lines_fail(lines, problem, "expected a number, not '%.60s'", word);
}

bool sx_read_whole(const sx_lines *lines, const char *word, const char *what, long long least,
                   long long most, long long *value, sx_problem *problem)
{
  if (sx_word_to_long(word, value) && *value >= least && *value <= most) return true;
  return sx_lines_fail(lines, problem, "%s must be a whole number from %lld to %lld, not '%.60s'",
                       what, least, most, word);
}

bool sx_read_image(const sx_lines *lines, const char *word, double *image, sx_problem *problem)
{
  long long whole = 0;
  const bool read =
      sx_read_whole(lines, word, "an image flag", -(1 << 20), 1 << 20, &whole, problem);
  *image = (double)whole;
  return read;
}

static bool numbers_at(const reader *in, int first, int count, double *values, sx_problem *problem)
{
  for (int i = 0; i < count; i++)
    if (!sx_read_number(in->lines, in->word[first + i], &values[i], problem)) return false;
  return true;
}

static bool whole_at(const reader *in, int at, const char *what, long long least, long long most,
                     long long *value, sx_problem *problem)
{
  return sx_read_whole(in->lines, in->word[at], what, least, most, value, problem);
}

/* Whether the words from `first` to the last are those of `phrase`. */
static bool says(const reader *in, int first, const char *phrase)
{
  for (int at = first; at < in->words && at < MOST_WORDS; at++) {
    const size_t length = strcspn(phrase, " ");
    if (strlen(in->word[at]) != length || strncasecmp(in->word[at], phrase, length) != 0)
      return false;
    if (!phrase[length]) return at == in->words - 1;
    phrase += length + 1;
  }
  return false;
}

static bool read_box_line(reader *in, sx_problem *problem)
{
  sx_box *box = &in->file->box;
  double value[3] = {0};
  for (int k = 0; k < 3; k++) {
    if (!says(in, 2, (const char *[]){"xlo xhi", "ylo yhi", "zlo zhi"}[k])) continue;
    if (!numbers_at(in, 0, 2, value, problem)) return false;
    box->origin.at[k] = value[0];
    box->edge[k].at[k] = value[1] - value[0];
  }
  for (int k = 0; k < 4; k++) {
    if (!says(in, 3, (const char *[]){"avec", "bvec", "cvec", "abc origin"}[k])) continue;
    box->form = SX_BOX_GENERAL;
    return numbers_at(in, 0, 3, k < 3 ? box->edge[k].at : box->origin.at, problem);
  }
  if (!says(in, 3, "xy xz yz")) return true;
  if (!numbers_at(in, 0, 3, value, problem)) return false;
  box->form = SX_BOX_TILTED;
  box->edge[1].x = value[0];
  box->edge[2].x = value[1];
  box->edge[2].y = value[2];
  return true;
}

static bool read_header_line(reader *in, sx_problem *problem)
{
  if (says(in, 1, "atoms"))
    return whole_at(in, 0, "the number of atoms", 0, SX_MOST_BEADS, &in->atoms, problem);
  if (says(in, 1, "bonds"))
    return whole_at(in, 0, "the number of bonds", 0, 2LL * SX_MOST_BEADS, &in->bonds, problem);
  const bool of_atoms = says(in, 1, "atom types");
  if (!of_atoms && !says(in, 1, "bond types")) return read_box_line(in, problem);
  long long types;
  if (!whole_at(in, 0, "the number of types", 0, INT_MAX, &types, problem)) return false;
  *(of_atoms ? &in->file->atom_types : &in->file->bond_types) = (int)types;
  return true;
}

static bool type_at(const reader *in, int at, bool of_bond, int *type, sx_problem *problem)
{
  const type_label *labels = in->labels[of_bond].items;
  for (size_t i = 0; i < in->labels[of_bond].count; i++) {
    *type = labels[i].type;
    if (strcmp(labels[i].name, in->word[at]) == 0) return true;
  }
  long long number = 0;
  const bool known =
      whole_at(in, at, of_bond ? "the bond type" : "the atom type", 1,
               of_bond ? in->file->bond_types : in->file->atom_types, &number, problem);
  *type = (int)number;
  return known;
}

static bool read_label(reader *in, bool of_bond, sx_problem *problem)
{
  type_label label = {0};
  if (in->words != 2 || strlen(in->word[1]) >= LABEL_BYTES ||
      in->labels[of_bond].count == MOST_LABELS)
    return sx_lines_fail(in->lines, problem,
                         "expected a type and its label: up to %d of up to %d "
                         "characters",
                         MOST_LABELS, LABEL_BYTES - 1);
  snprintf(label.name, sizeof label.name, "%s", in->word[1]);
  return type_at(in, 0, of_bond, &label.type, problem) &&
         sx_array_append(&in->labels[of_bond], &label, 1, sizeof label, problem);
}

static bool read_atom(reader *in, sx_problem *problem)
{
  const bool charge = in->words == 7 || in->words == 10;
  if (!in->columns) in->columns = in->words;
  if (in->words != in->columns)
    return sx_lines_fail(in->lines, problem, "%d columns where the first atom has %d", in->words,
                         in->columns);
  if ((!charge && in->words != 6 && in->words != 9) || (in->style && in->style->charge != charge))
    return sx_lines_fail(in->lines, problem, "%d columns do not fit atom style %s", in->words,
                         in->style ? in->style->name : "bond, angle, molecular or full");
  sx_read_atom atom = {.line = sx_lines_number(in->lines)};
  if (!whole_at(in, 0, "the atom ID", 1, LLONG_MAX, &atom.id, problem) ||
      !whole_at(in, 1, "the molecule ID", LLONG_MIN, LLONG_MAX, &atom.molecule, problem) ||
      !type_at(in, 2, false, &atom.type, problem) ||
      !numbers_at(in, 3 + charge, 3, atom.position.at, problem))
    return false;
  for (int k = 0; k < 3 && in->words >= 9; k++)
    if (!sx_read_image(in->lines, in->word[6 + charge + k], &atom.image.at[k], problem))
      return false;
  if ((long long)in->file->atoms.count == in->atoms)
    return sx_lines_fail(in->lines, problem, "more atoms than the header's %lld", in->atoms);
  return sx_array_append(&in->file->atoms, &atom, 1, sizeof atom, problem);
}

static bool read_bond(reader *in, sx_problem *problem)
{
  sx_read_bond bond = {.line = sx_lines_number(in->lines)};
  if (in->words != 4) return sx_lines_fail(in->lines, problem, "a bond is: ID, type, atom, atom");
  if ((long long)in->file->bonds.count == in->bonds)
    return sx_lines_fail(in->lines, problem, "more bonds than the header's %lld", in->bonds);
  return type_at(in, 1, true, &bond.type, problem) &&
         whole_at(in, 2, "the atom ID", 1, LLONG_MAX, &bond.atom[0], problem) &&
         whole_at(in, 3, "the atom ID", 1, LLONG_MAX, &bond.atom[1], problem) &&
         sx_array_append(&in->file->bonds, &bond, 1, sizeof bond, problem);
}

/* The comment after "Atoms" may name the style. Other remarks leave it to the columns. */
static bool take_style(reader *in, char *remark, sx_problem *problem)
{
  char *name = NULL, padded[LABEL_BYTES];
  if (!remark || sx_split_words(remark, &name, 1) == 0) return true;
  in->style = sx_atom_style_named(name);
  snprintf(padded, sizeof padded, " %s ", name);
  if (!strstr(" atomic charge hybrid sphere bpm/sphere template dipole ellipsoid amoeba ", padded))
    return true;
  return sx_lines_fail(in->lines, problem,
                       "atom style %s is not one of bond, angle, molecular and "
                       "full",
                       name);
}

static bool read_line(reader *in, char *line, sx_problem *problem)
{
  char *remark = strchr(line, '#');
  if (remark) *remark++ = '\0';
  in->words = sx_split_words(line, in->word, MOST_WORDS);
  if (in->words == 0) return true;
  if (isalpha((unsigned char)*in->word[0])) {
    in->section = says(in, 0, "Atoms")              ? ATOMS
                  : says(in, 0, "Bonds")            ? BONDS
                  : says(in, 0, "Atom Type Labels") ? ATOM_LABELS
                  : says(in, 0, "Bond Type Labels") ? BOND_LABELS
                  : in->section == HEADER           ? HEADER
                                                    : OTHER;
    return in->section != ATOMS || take_style(in, remark, problem);
  }
  if (in->section == HEADER) return read_header_line(in, problem);
  if (in->section == ATOMS) return read_atom(in, problem);
  if (in->section == BONDS) return read_bond(in, problem);
  return in->section == OTHER || read_label(in, in->section == BOND_LABELS, problem);
}

static bool check_whole(const reader *in, sx_problem *problem)
{
  const sx_bead_file *file = in->file;
  const char *name = sx_lines_name(in->lines);
  if (in->atoms == 0) return sx_fail(problem, "%s is not a LAMMPS data file with atoms", name);
  if ((long long)file->atoms.count < in->atoms || (long long)file->bonds.count < in->bonds)
    return sx_fail(problem,
                   "%s holds %zu of its %lld atoms and %zu of its %lld bonds; is it cut short?",
                   name, file->atoms.count, in->atoms, file->bonds.count, in->bonds);
  return sx_box_is_sound(&file->box) ||
         sx_fail(problem, "%s: the box is empty or inside out", name);
}

static bool read_all(reader *in, sx_problem *problem)
{
  char *line, face[4] = "";
  if (!sx_lines_next(in->lines, &line, problem)) return false;
  if (line && sscanf(line, " LAMMPS data file from section build, for boundary %c %c %c", &face[0],
                     &face[1], &face[2]) == 3)
    memcpy(in->file->boundary, face, sizeof face);
  while (line) {
    if (!sx_lines_next(in->lines, &line, problem)) return false;
    if (line && !read_line(in, line, problem)) return false;
  }
  return check_whole(in, problem);
}

bool sx_bead_file_read(sx_bead_file *file, sx_lines *lines, sx_problem *problem)
{
  *file = (sx_bead_file){.box.origin = sx_xyz(-0.5, -0.5, -0.5)};
  for (int k = 0; k < 3; k++) file->box.edge[k].at[k] = 1;
  reader in = {.file = file, .lines = lines};
  const bool read = read_all(&in, problem);
  free(in.labels[0].items);
  free(in.labels[1].items);
  return read;
}

void sx_bead_file_free(sx_bead_file *file)
{
  free(file->atoms.items);
  free(file->bonds.items);
}
