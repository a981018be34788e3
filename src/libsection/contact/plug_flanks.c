/* Round plugs side by side at a slight tilt. Each slice of their contact is then that of parallel
 * plugs at its own distance. So the energy is the mean of the exact parallel one, at the two Gauss
 * points of the stretch over which the blocks lie abreast. */
#include "contact/plug_parts.h"

/* The middle of that stretch, from midway between the faces, and its length. Their slopes are by
 * the place of the second face and by the lengths of both blocks. */
typedef struct {
  double middle, length, middle_slope[3], length_slope[3];
} abreast;

/* The blocks' ends are rounded off, as the bodies' onset rounds the true plugs. */
static abreast find_abreast(const sx_turned_plugs *turned, double place)
{
  const sx_plug *block = turned->pair.block;
  const double rounding = turned->pair.law->zone[0].onset / 4, direction = turned->direction;
  abreast found = {(block[0].length + direction * block[1].length) / 4,
                   (block[0].length + block[1].length) / 2,
                   {0, 0.25, direction / 4},
                   {0, 0.5, 0.5}};
  for (int upper = 0; upper < 2; upper++) {
    const double rate[3] = {1, -upper, (direction + 2 * upper - 1) / 2};
    const double lead = place + rate[1] * block[0].length + rate[2] * block[1].length;
    const double size = sqrt(lead * lead + rounding * rounding), way = upper ? -0.25 : 0.25;
    found.middle += way * size;
    found.length -= size / 2;
    for (int k = 0; k < 3; k++) {
      found.middle_slope[k] += way * lead / size * rate[k];
      found.length_slope[k] -= lead / size * rate[k] / 2;
    }
  }
  return found;
}

void sx_flank_energy(const sx_turned_plugs *turned, sx_turned_term *energy)
{
  const sx_blocks *pair = &turned->pair;
  const sx_vector along = sx_vector_of(pair->block[0].inward), tilt = turned->tilt;
  const sx_vector apart = sx_between_faces(pair->block), aside = sx_normal_part(apart, along);
  const double place = sx_dot(apart, along), squared = sx_dot(aside, aside);
  const abreast common = find_abreast(turned, place);
  /* Where the radii differ, a tilt also staggers the faces along the line of contact. */
  const double lever =
      (pair->law->shape[0].half[0] - pair->law->shape[1].half[0]) / 2 / sqrt(squared);
  const double stagger = lever * sx_dot(aside, tilt);

  double value = 0, by_place = 0, by_middle = 0, by_length = 0, by_stretch[2] = {0, 0};
  sx_vector by_aside = sx_xyz(0, 0, 0), by_tilt = by_aside;
  for (int n = 0; n < 2; n++) {
    const double node = common.length > 0 ? (n - 0.5) / sqrt(3) : 0;
    const double height = common.middle + node * common.length;
    const sx_vector line = sx_add_scaled(aside, -height, tilt);
    /* The centre lines each lean away from the normal to `line` by half the tilt. */
    const double lean = sx_dot(line, tilt) / 2;
    const sx_scalar_field field =
        sx_parallel_field(pair->law, pair->stretch, (double[]){sx_dot(line, line) - lean * lean, 0},
                          place + stagger, turned->direction, by_stretch);
    const sx_vector by_line = sx_scale(field.by_across[0], sx_add_scaled(line, -lean / 2, tilt));
    value += field.value / 2;
    by_place += field.by_offset / 2;
    by_aside = sx_plus(by_aside, by_line);
    by_tilt = sx_add_scaled(sx_add_scaled(by_tilt, -height, by_line),
                            -field.by_across[0] * lean / 2, line);
    by_middle -= sx_dot(by_line, tilt);
    by_length -= node * sx_dot(by_line, tilt);
  }
  by_aside = sx_add_scaled(sx_add_scaled(by_aside, by_place * lever, tilt),
                           -by_place * stagger / squared, aside);
  double by_abreast[3];
  for (int k = 0; k < 3; k++)
    by_abreast[k] = by_middle * common.middle_slope[k] + by_length * common.length_slope[k];
  const double by_depth = by_place + by_abreast[0] - sx_dot(by_aside, along);

  *energy = (sx_turned_term){{.energy = value}, sx_add_scaled(by_tilt, by_place * lever, aside)};
  sx_add_to(energy->of.slope[0].inward, 1,
            sx_add_scaled(sx_scale(by_depth, apart), -place, by_aside));
  for (int i = 0; i < 2; i++) {
    sx_add_to(energy->of.slope[i].face, i ? 1 : -1, sx_add_scaled(by_aside, by_depth, along));
    energy->of.slope[i].length = by_stretch[i] / 2 + by_abreast[1 + i] * pair->growth[i];
  }
}
