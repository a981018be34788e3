// The arguments of fix wall/section.
#include "section_wall.h"

#include "domain.h"
#include "error.h"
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

void FixWallSection::fail(const std::string &text) const
{
  error->all(FLERR, "Fix wall/section: {}", text);
}

double FixWallSection::read_number(const std::string &name, const char *word, bool positive) const
{
  double value;
  if (!sx_word_to_double(word, &value) || (positive && value <= 0))
    fail(fmt::format("{} must be a {} number, not '{}'", name, positive ? "positive" : "finite",
                     word));
  return value;
}

// This and the next two return how many words they took.
int FixWallSection::read_wall(int face, int count, char **words)
{
  Wall wall;
  wall.face = words[0];
  for (const Wall &other : walls)
    if (other.face == wall.face) fail(fmt::format("the {} wall is given twice", wall.face));
  wall.plane.dimension = face / 2;
  wall.plane.side = face % 2 ? -1 : 1;
  if (count < 2) fail(fmt::format("{} needs a position: a number, EDGE or v_name", wall.face));
  wall.at_edge = strcmp(words[1], "EDGE") == 0;
  // Under UBSan, GCC 12 miscompiles a subscript that follows the choice between two arrays.
  if (wall.at_edge)
    wall.plane.position = face % 2 ? domain->boxhi[face / 2] : domain->boxlo[face / 2];
  else if (utils::strmatch(words[1], "^v_."))
    wall.variable = words[1] + 2;
  else
    wall.plane.position = read_number("the position, unless EDGE or v_name,", words[1], false);

  sx_problem problem;
  int used;
  if (!sx_coefficients_parse(&wall.coefficients, count - 2, words + 2, &used, &problem))
    fail(problem.text);
  walls.push_back(std::move(wall));
  return 2 + used;
}

int FixWallSection::read_wall_keyword(int count, char **words)
{
  const std::string keyword = words[0];
  Wall &wall = walls.back();
  double &value = keyword == "density"  ? wall.density
                  : keyword == "cutoff" ? wall.cutoff
                                        : wall.thickness;
  if (value > 0)
    fail(fmt::format("{} is given twice for the {} wall{}", keyword, wall.face,
                     keyword == "density" ? "; the fibres' own is fibre_density" : ""));
  if (count < 2) fail(keyword + " needs a value");
  value = read_number(keyword, words[1], true);
  return 2;
}

int FixWallSection::read_keyword(int count, char **words)
{
  const std::string keyword = words[0];
  if (keyword == "density" || keyword == "cutoff" || keyword == "thickness")
    return read_wall_keyword(count, words);
  const std::string known = " fibre_density axis bondtypes units pbc ";
  if (known.find(" " + keyword + " ") == std::string::npos)
    fail(fmt::format("unknown keyword '{}'; the keywords are: density cutoff thickness radius "
                     "inner shell size{}",
                     keyword, known));
  const int values = keyword == "axis" ? 3 : 1;
  if (count <= values) fail(fmt::format("{} needs {}", keyword, values > 1 ? "X Y Z" : "a value"));
  const std::string value = words[1];

  if (keyword == "bondtypes") {
    bond_types_given = true;
    return 1 + fibres->bonds.select_types(count - 1, words + 1);
  }
  if (keyword == "fibre_density") {
    fibres->given.shape.density = read_number(keyword, words[1], true);
  } else if (keyword == "pbc") {
    periodic_allowed = utils::logical(FLERR, value, false, lmp);
  } else if (keyword == "units") {
    lattice_units = value == "lattice";
    if (!lattice_units && value != "box")
      fail(fmt::format("units must be box or lattice, not '{}'", value));
  } else {
    Fibres::Axis &axis = fibres->given.axis;
    for (int k = 0; k < 3; k++) axis[k] = read_number("each part of axis", words[1 + k], false);
    const double length = std::hypot(axis[0], axis[1], axis[2]);
    if (length == 0) fail("axis must not be 0 0 0");
    for (double &part : axis) part /= length;
  }
  return 1 + values;
}

void FixWallSection::check_periodicity(const Wall &wall) const
{
  if (domain->periodicity[wall.plane.dimension] && !periodic_allowed)
    fail(fmt::format("cannot use the {} wall in the periodic {} dimension. Change the boundary, "
                     "or add pbc yes",
                     wall.face, wall.face[0]));
}

void FixWallSection::finish_wall(Wall &wall) const
{
  if (wall.cutoff == 0) fail(fmt::format("the {} wall needs cutoff C", wall.face));
  if (wall.coefficients.kind == SX_HAMAKER && wall.density > 0)
    fail("hamaker takes no density, since A includes it");
  const sx_powers powers = sx_coefficients_powers(&wall.coefficients);
  sx_problem problem;
  if (!sx_wall_check_powers(&powers, wall.thickness, &problem)) fail(problem.text);
  if (wall.plane.dimension >= domain->dimension)
    fail(fmt::format("a 2d simulation has no {} wall", wall.face));
  check_periodicity(wall);
  if (!lattice_units || wall.at_edge) return;
  const Lattice *lattice = domain->lattice;
  wall.scale =
      Fibres::Axis{lattice->xlattice, lattice->ylattice, lattice->zlattice}[wall.plane.dimension];
  wall.plane.position *= wall.scale;
}

void FixWallSection::read_command(int count, char **words)
{
  if (count == 0 || face_index(words[0]) < 0)
    fail(fmt::format("the first argument must be a face, one of xlo xhi ylo yhi zlo zhi, not '{}'",
                     count ? words[0] : ""));
  std::vector<const char *> outline;
  for (int at = 0; at < count;) {
    const std::string word = words[at];
    if (face_index(word) >= 0) {
      at += read_wall(face_index(word), count - at, words + at);
    } else if (word != "density" && sx_shape_is_keyword(words[at])) {
      const int stop = std::min(count, at + (word == "size" ? 3 : 2));
      outline.insert(outline.end(), words + at, words + stop);
      at = stop;
    } else {
      at += read_keyword(count - at, words + at);
    }
  }
  const double fibre_density = fibres->given.shape.density;
  sx_problem problem;
  if (!sx_shape_parse(&fibres->given.shape, static_cast<int>(outline.size()), outline.data(),
                      &problem))
    fail(problem.text);
  fibres->given.shape.density = fibre_density;
  for (Wall &wall : walls) finish_wall(wall);
}
