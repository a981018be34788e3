// The arguments of fix wall/section.
#include "fix_wall_section_parts.h"

#include "domain.h"
#include "lattice.h"

#include <algorithm>
#include <cstring>

using namespace LAMMPS_NS;

// The place of a face among xlo xhi ylo yhi zlo zhi, or -1.
static int face_index(const std::string &word)
{
  if (!utils::strmatch(word, "^[xyz]lo$") && !utils::strmatch(word, "^[xyz]hi$")) return -1;
  return 2 * (word[0] - 'x') + (word[1] == 'h');
}

// This and the next two return how many words they took.
int FixWallSection::read_wall(int face, int count, char **words)
{
  const SectionMessages &messages = engine->messages;
  const sx_wall_plane plane = {face / 2, face % 2 ? -1.0 : 1.0, 0};
  for (int n = 0; n < walls; n++)
    if (sx_wall_face(&engine->wall(n).plane) == sx_wall_face(&plane))
      messages.fail(fmt::format("the {} wall is given twice", words[0]));
  if (count < 2)
    messages.fail(fmt::format("{} needs a position: a number, EDGE or v_name", words[0]));
  sx_wall &wall = engine->wall(walls++);
  Position &position = positions.emplace_back();
  wall.plane = plane;
  position.at_edge = strcmp(words[1], "EDGE") == 0;
  // Under UBSan, GCC 12 miscompiles a subscript that follows the choice between two arrays.
  if (position.at_edge)
    wall.plane.position = face % 2 ? domain->boxhi[face / 2] : domain->boxlo[face / 2];
  else if (utils::strmatch(words[1], "^v_."))
    position.variable = words[1] + 2;
  else
    wall.plane.position =
        engine->messages.read_number("the position, unless EDGE or v_name,", words[1], false);

  sx_problem problem;
  int used;
  if (!sx_coefficients_parse(&wall.coefficients, count - 2, words + 2, &used, &problem))
    engine->messages.fail(problem.text);
  return 2 + used;
}

int FixWallSection::read_wall_keyword(int count, char **words)
{
  const std::string keyword = words[0];
  sx_wall &wall = engine->wall(walls - 1);
  if (sx_is_friction_word(words[0])) {
    sx_problem problem;
    int used;
    if (!sx_friction_parse_one(&wall.friction, count, words, &used, &problem))
      engine->messages.fail(fmt::format("{} wall: {}", sx_wall_face(&wall.plane), problem.text));
    sx_friction_raise(&engine->greatest_friction, &wall.friction);
    return used;
  }
  double &value = keyword == "density"  ? wall.density
                  : keyword == "cutoff" ? wall.cutoff
                                        : wall.thickness;
  if (value > 0)
    engine->messages.fail(
        fmt::format("{} is given twice for the {} wall{}", keyword, sx_wall_face(&wall.plane),
                    keyword == "density" ? "; the fibres' own is fibre_density" : ""));
  if (count < 2) engine->messages.fail(keyword + " needs a value");
  value = engine->messages.read_number(keyword, words[1], true);
  return 2;
}

int FixWallSection::read_keyword(int count, char **words)
{
  const std::string keyword = words[0];
  if (keyword == "density" || keyword == "cutoff" || keyword == "thickness" ||
      sx_is_friction_word(words[0]))
    return read_wall_keyword(count, words);
  const int values = engine->messages.count_values(
      "density cutoff thickness friction damping radius inner shell size "
      "fibre_density axis bondtypes material units pbc",
      count, words);
  const std::string value = words[1];

  if (keyword == "bondtypes") {
    bond_types_given = true;
    return 1 + engine->bonds.select_types(count - 1, words + 1);
  }
  if (keyword == "fibre_density") {
    engine->given_shape.density = engine->messages.read_number(keyword, words[1], true);
  } else if (keyword == "material") {
    material_at_rest = engine->messages.read_material(value);
  } else if (keyword == "pbc") {
    periodic_allowed = utils::logical(FLERR, value, false, lmp);
  } else if (keyword == "units") {
    lattice_units = value == "lattice";
    if (!lattice_units && value != "box")
      engine->messages.fail(fmt::format("units must be box or lattice, not '{}'", value));
  } else {
    engine->messages.read_axis(words + 1, engine->given_axis.data());
  }
  return 1 + values;
}

void FixWallSection::check_periodicity(int wall) const
{
  const sx_wall_plane &plane = engine->wall(wall).plane;
  if (domain->periodicity[plane.dimension] && !periodic_allowed)
    engine->messages.fail(
        fmt::format("cannot use the {} wall in the periodic {} dimension. Change the boundary, "
                    "or add pbc yes",
                    sx_wall_face(&plane), sx_wall_face(&plane)[0]));
}

void FixWallSection::finish_wall(int n)
{
  sx_wall &wall = engine->wall(n);
  const char *face = sx_wall_face(&wall.plane);
  if (wall.cutoff == 0) engine->messages.fail(fmt::format("the {} wall needs cutoff C", face));
  const sx_powers powers = sx_coefficients_powers(&wall.coefficients);
  const sx_shape substrate = {SX_NO_SHAPE, {}, 0, wall.density};
  sx_problem problem;
  if (sx_coefficients_check(wall.coefficients.kind, &substrate, &problem) == SX_UNSOUND ||
      !sx_wall_check_powers(&powers, wall.thickness, &problem))
    engine->messages.fail(problem.text);
  if (wall.plane.dimension >= domain->dimension)
    engine->messages.fail(fmt::format("a 2d simulation has no {} wall", face));
  check_periodicity(n);
  if (!lattice_units || positions[n].at_edge) return;
  const Lattice *lattice = domain->lattice;
  positions[n].scale =
      Parts::Axis{lattice->xlattice, lattice->ylattice, lattice->zlattice}[wall.plane.dimension];
  wall.plane.position *= positions[n].scale;
}

void FixWallSection::read_command(int count, char **words)
{
  if (count == 0 || face_index(words[0]) < 0)
    engine->messages.fail(
        fmt::format("the first argument must be a face, one of xlo xhi ylo yhi zlo zhi, not '{}'",
                    count ? words[0] : ""));
  std::vector<const char *> outline;
  for (int at = 0; at < count;) {
    const int face = face_index(words[at]), shape_word = sx_shape_word_index(words[at]);
    if (face >= 0) {
      at += read_wall(face, count - at, words + at);
    } else if (shape_word >= 0 && shape_word != SX_WORD_DENSITY) {
      const int stop = std::min(count, at + 1 + sx_shape_words[shape_word].values);
      outline.insert(outline.end(), words + at, words + stop);
      at = stop;
    } else {
      at += read_keyword(count - at, words + at);
    }
  }
  const double fibre_density = engine->given_shape.density;
  sx_problem problem;
  if (!sx_shape_parse(&engine->given_shape, static_cast<int>(outline.size()), outline.data(),
                      &problem))
    engine->messages.fail(problem.text);
  if (sx_is_particle(&engine->given_shape))
    engine->messages.fail("this wall is for fibres. For particles, use a wall of LAMMPS's own, "
                          "such as wall/lj93 or wall/colloid");
  engine->given_shape.density = fibre_density;
  for (int n = 0; n < walls; n++) finish_wall(n);
  engine->system.walls.count = walls;
}
