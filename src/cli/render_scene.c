#include "render_scene.h"

#include "io/deck_shapes.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* What every atom has, from a dump or a data file. */
enum { ID, MOLECULE, TYPE, X, KNOWN_COLUMNS = X + 3, OTHER_COLUMN = KNOWN_COLUMNS };

static int kind_of_column(const char *name)
{
  static const char *const names[KNOWN_COLUMNS] = {"id", "mol", "type", "x", "y", "z"};
  int kind = 0;
  while (kind < KNOWN_COLUMNS && strcasecmp(name, names[kind]) != 0) kind++;
  return kind;
}

static double value_of(const sx_read_atom *atom, int column)
{
  return column == OTHER_COLUMN ? atom->value
         : column == ID         ? (double)atom->id
         : column == MOLECULE   ? (double)atom->molecule
         : column == TYPE       ? atom->type
                                : atom->position.at[column - X];
}

static bool read_deck(render_source *source, sx_problem *problem)
{
  if (!source->deck_path) return true;
  sx_lines *lines = sx_lines_open(source->deck_path, problem);
  const bool read = lines && sx_deck_shapes_read(&source->deck_shapes, lines, problem);
  sx_lines_close(lines);
  return read;
}

static bool take_bonds(render_source *source, sx_bead_file *frame, const char *name,
                       sx_problem *problem)
{
  if (!source->data_path)
    return source->frame.has_molecules
               ? sx_bonds_from_molecules(frame, name, problem)
               : sx_fail(problem,
                         "%s has neither bonds nor the column mol; name a data file with --data",
                         name);
  sx_lines *lines = sx_lines_open(source->data_path, problem);
  if (!lines) return false;
  sx_bead_file data;
  const bool taken =
      sx_bead_file_read(&data, lines, problem) &&
      sx_bonds_from_data(frame, name, &data, sx_lines_name(lines), &source->misfit, problem);
  sx_bead_file_free(&data);
  sx_lines_close(lines);
  return taken;
}

/* Leaves the atoms sorted. */
static bool read_atoms(render_source *source, sx_lines *lines, sx_bead_file *file,
                       sx_problem *problem)
{
  const char *name = sx_lines_name(lines);
  const bool other_column = kind_of_column(source->frame.column) == OTHER_COLUMN;
  if (!sx_is_dump(lines, &source->from_dump, problem)) return false;
  if (source->from_dump) {
    const char *column = source->frame.column;
    if (!other_column) source->frame.column = NULL;
    const bool read = sx_dump_read(file, lines, &source->frame, problem);
    source->frame.column = column;
    return read && take_bonds(source, file, name, problem);
  }
  if (source->data_path || source->frame.step != SX_LAST_STEP || other_column)
    return sx_fail(problem,
                   "%s does not start with ITEM:, so it is no dump. A data file takes no --data or "
                   "--step, and its columns are id, mol, type, x, y and z",
                   name);
  return sx_bead_file_read(file, lines, problem) && sx_sort_atoms(file, name, problem);
}

static bool find_looks(const render_source *source, const sx_bead_file *file, sx_look *looks,
                       sx_problem *problem)
{
  const sx_read_atom *atoms = file->atoms.items;
  const sx_shape *first = source->shape[0].kind == SX_NO_SHAPE ? NULL : &source->shape[0];
  const int column = kind_of_column(source->frame.column);
  sx_type_ranges second = {0};
  if (source->shape[1].kind != SX_NO_SHAPE &&
      !bead_input_second_types(&source->input, file, &second, problem))
    return false;
  sx_look look = {0};
  for (size_t i = 0; i < file->atoms.count; i++) {
    const int type = atoms[i].type;
    if (i == 0 || type != atoms[i - 1].type)
      look.shape = sx_type_ranges_hold(&second, type)
                       ? &source->shape[1]
                       : sx_deck_shape_of(&source->deck_shapes, type, first);
    look.value = value_of(&atoms[i], column);
    looks[i] = look;
  }
  return true;
}

static bool is_particle(sx_look look)
{
  return look.shape && sx_is_particle(look.shape);
}

/* As in the pair styles, a particle's bonds make no fibre. */
static void drop_bonds_of_particles(sx_bead_file *file, const sx_look *looks)
{
  const sx_read_atom *atoms = file->atoms.items;
  sx_read_bond *bonds = file->bonds.items;
  size_t kept = 0;
  for (size_t n = 0; n < file->bonds.count; n++) {
    bool dropped = false;
    for (int k = 0; k < 2; k++) {
      const sx_read_atom *atom = sx_find_atom(file, bonds[n].atom[k]);
      dropped |= atom && is_particle(looks[atom - atoms]);
    }
    if (!dropped) bonds[kept++] = bonds[n];
  }
  file->bonds.count = kept;
}

static double least_diameter(const sx_look *looks, size_t count)
{
  double least = INFINITY;
  for (size_t i = 0; i < count; i++)
    if (looks[i].shape && !is_particle(looks[i]))
      least = fmin(least, fmin(sx_width(looks[i].shape), sx_height(looks[i].shape)));
  return least;
}

static bool add_fibres(render_source *source, sx_bead_file *file, const char *name,
                       const sx_look *looks, sx_scene *scene, sx_problem *problem)
{
  sx_array order = {0};
  sx_chain_rules rules = {.name = source->data_path ? source->data_path : name,
                          .diameter = least_diameter(looks, file->atoms.count),
                          .order = &order};
  sx_chain_findings findings = {0};
  drop_bonds_of_particles(file, looks);
  bool added =
      bead_input_chain(&source->input, file, &rules, &scene->set, &findings, problem) &&
      (!source->from_dump || source->data_path || sx_check_guessed_order(&scene->set, problem));
  for (size_t n = 0; added && n < order.count; n++) {
    const int i = ((const int *)order.items)[n];
    added = looks[i].shape ? sx_array_append(&scene->looks, &looks[i], 1, sizeof *looks, problem)
                           : sx_fail(problem,
                                     "atom type %d has no shape; give --radius or the like for the "
                                     "types that --shapes leaves out",
                                     ((const sx_read_atom *)file->atoms.items)[i].type);
  }
  source->loose = findings.loose_beads;
  free(order.items);
  return added;
}

static bool add_particles(render_source *source, const sx_bead_file *file, const sx_look *looks,
                          sx_scene *scene, sx_problem *problem)
{
  const sx_box *box = &scene->set.box;
  for (size_t i = 0; i < file->atoms.count; i++) {
    if (!is_particle(looks[i])) continue;
    source->loose--;
    source->points += looks[i].shape->kind == SX_POINT;
    sx_read_atom atom = ((const sx_read_atom *)file->atoms.items)[i];
    for (int k = 0; k < 3; k++) atom.image.at[k] *= box->periodic[k];
    const sx_drawn_particle particle = {looks[i],
                                        sx_plus(atom.position, sx_box_step(box, atom.image))};
    if (looks[i].shape->kind != SX_POINT &&
        !sx_array_append(&scene->particles, &particle, 1, sizeof particle, problem))
      return false;
  }
  return true;
}

static bool add_atoms(render_source *source, sx_bead_file *file, const char *name, sx_scene *scene,
                      sx_problem *problem)
{
  sx_look *looks = calloc(file->atoms.count + 1, sizeof *looks);
  if (!looks) return sx_fail(problem, "out of memory");
  const bool added = find_looks(source, file, looks, problem) &&
                     add_fibres(source, file, name, looks, scene, problem) &&
                     add_particles(source, file, looks, scene, problem);
  free(looks);
  return added;
}

bool read_scene(render_source *source, sx_scene *scene, sx_problem *problem)
{
  if (!read_deck(source, problem)) return false;
  sx_lines *lines = sx_lines_open(source->input.path, problem);
  if (!lines) return false;
  sx_bead_file file = {0};
  const bool read = read_atoms(source, lines, &file, problem) &&
                    add_atoms(source, &file, sx_lines_name(lines), scene, problem);
  sx_bead_file_free(&file);
  sx_lines_close(lines);
  return read;
}
