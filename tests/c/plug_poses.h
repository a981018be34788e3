/* Laws of plugs, random poses at a known gap, and the energy of two short rods without any law. */
#ifndef PLUG_POSES_H
#define PLUG_POSES_H

#include "check.h"
#include "contact/plugs.h"
#include "numerics/gauss.h"
#include "numerics/vector.h"
#include "tables/face_laws.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

static const double UP[3] = {0, 0, 1};

static inline sx_shape tube(double radius, double inner)
{
  return (sx_shape){
      inner == radius ? SX_SHELL : SX_DISK, {radius, radius}, inner == radius ? 0 : inner, 1};
}

static inline sx_shape ribbon(double width, double height)
{
  return (sx_shape){SX_RECT, {width / 2, height / 2}, 0, 1};
}

/* For `lj 1 sigma`. */
static inline sx_plug_law *make_law(sx_fibre_law *law, const sx_shape shape[2], double sigma,
                                    double cutoff)
{
  const sx_powers powers = {2, sigma, {12, 6}, {4, -4}};
  const sx_recipe recipe = {
      {shape[0], shape[1]}, sx_powers_potential(&powers), cutoff, SECTION_EXACT, &powers};
  sx_table table;
  sx_problem problem;
  if (!CHECK(sx_table_build(&table, &recipe, &problem) &&
             sx_fibre_law_prepare(law, &table, &problem)))
    exit(check_summary());
  sx_table_free(&table);
  return &law->faces->plugs;
}

static inline sx_vector any_direction(uint64_t *seed, bool level)
{
  const double angle = uniform(seed, 0, 2 * M_PI), z = level ? 0 : uniform(seed, -1, 1);
  return sx_xyz(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
}

static inline sx_plug plug_at(sx_vector face, sx_vector inward, double length)
{
  return (sx_plug){{face.x, face.y, face.z}, {inward.x, inward.y, inward.z}, length};
}

/* A place relative to the face: along the width, along the height and inwards. */
static inline sx_vector place_in(const sx_plug *plug, double x, double y, double z)
{
  const sx_vector inward = sx_vector_of(plug->inward);
  const sx_vector width = sx_unit(sx_cross(sx_vector_of(UP), inward));
  return sx_add_scaled(sx_add_scaled(sx_scale(x, width), y, sx_cross(inward, width)), z, inward);
}

/* The point of a rod of this length that lies farthest in a direction, from its face. */
static inline sx_vector farthest(const sx_shape *shape, const sx_plug *plug, double length,
                                 sx_vector towards)
{
  const double x = sx_dot(towards, place_in(plug, 1, 0, 0)),
               y = sx_dot(towards, place_in(plug, 0, 1, 0));
  const double depth = sx_dot(towards, sx_vector_of(plug->inward)) > 0 ? length : 0;
  if (shape->kind == SX_RECT)
    return place_in(plug, copysign(shape->half[0], x), copysign(shape->half[1], y), depth);
  return place_in(plug, shape->half[0] * x / hypot(x, y), shape->half[0] * y / hypot(x, y), depth);
}

/* Moves the second plug so that rods of these lengths are `gap` apart along `normal`. */
static inline void set_gap(const sx_shape shape[2], sx_plug plug[2], const double length[2],
                           sx_vector normal, double gap)
{
  const sx_vector apart = sx_minus(farthest(&shape[0], &plug[0], length[0], normal),
                                   farthest(&shape[1], &plug[1], length[1], sx_scale(-1, normal)));
  for (int i = 0; i < 3; i++) plug[1].face[i] = plug[0].face[i] + apart.at[i] + gap * normal.at[i];
}

/* Turns the plugs at random, to about `tilt` from equal or opposite directions. Returns a normal
 * for their contact, which often lies near a face's or a side's. */
static inline sx_vector turn_at_random(uint64_t *seed, sx_plug plug[2], double tilt, bool level)
{
  const sx_vector first = any_direction(seed, level);
  const double way = uniform(seed, 0, 1) < 0.6 ? -1 : 1;
  const sx_vector second =
      sx_unit(sx_add_scaled(sx_scale(way, first), tilt, any_direction(seed, level)));
  plug[0] = plug_at(any_direction(seed, false), first, plug[0].length);
  plug[1] = plug_at(sx_xyz(0, 0, 0), second, plug[1].length);
  const sx_vector any = any_direction(seed, false);
  const sx_vector near = way < 0 ? sx_scale(-1, first) : sx_normal_part(any, first);
  return sx_unit(sx_add_scaled(near, log_uniform(seed, 0.05, 5), any));
}

/* Gauss points on a rod's surface. A shell's have no normal. */
typedef struct {
  int count;
  bool solid;
  struct {
    sx_vector place, normal;
    double area;
  } point[20000];
} surface;

enum { PANEL_NODES = 4 };

/* Node n of panels on [low, high]. Returns false past the last. */
static inline bool panel_node(double low, double high, double panel, int n, double *place,
                              double *weight)
{
  const int panels = (int)ceil((high - low) / panel), index = n / PANEL_NODES;
  const sx_gauss_rule rule = sx_gauss(PANEL_NODES);
  *place = low + (high - low) * (index + sx_node(rule, n % PANEL_NODES)) / panels;
  *weight = (high - low) * sx_weight(rule, n % PANEL_NODES) / panels;
  return index < panels;
}

static inline void add_point(surface *it, const sx_plug *rod, sx_vector place, sx_vector normal,
                             double area)
{
  it->point[it->count].place =
      sx_plus(sx_vector_of(rod->face), place_in(rod, place.x, place.y, place.z));
  it->point[it->count].normal = place_in(rod, normal.x, normal.y, normal.z);
  it->point[it->count++].area = area;
}

static inline void cover_box(surface *it, const sx_shape *shape, const sx_plug *rod, double panel)
{
  const double low[3] = {-shape->half[0], -shape->half[1], 0},
               high[3] = {shape->half[0], shape->half[1], rod->length};
  for (int side = 0; side < 6; side++) {
    const int k = side / 2, i = (k + 1) % 3, j = (k + 2) % 3;
    sx_vector place, normal = sx_xyz(0, 0, 0);
    double first, second;
    normal.at[k] = side % 2 ? 1 : -1;
    place.at[k] = side % 2 ? high[k] : low[k];
    for (int m = 0; panel_node(low[i], high[i], panel, m, &place.at[i], &first); m++)
      for (int n = 0; panel_node(low[j], high[j], panel, n, &place.at[j], &second); n++)
        add_point(it, rod, place, normal, first * second);
  }
}

/* The normal has these parts outwards and along the rod. */
static inline void add_ring(surface *it, const sx_plug *rod, double radius, double depth,
                            const double normal[2], double width, double panel)
{
  const int count = 8 + (int)(2 * M_PI * radius * PANEL_NODES / panel * 0.8);
  for (int n = 0; n < count; n++) {
    const double x = cos(2 * M_PI * n / count), y = sin(2 * M_PI * n / count);
    add_point(it, rod, sx_xyz(radius * x, radius * y, depth),
              sx_xyz(normal[0] * x, normal[0] * y, normal[1]), width * 2 * M_PI * radius / count);
  }
}

static inline void cover(surface *it, const sx_shape *shape, const sx_plug *rod, double panel)
{
  it->count = 0;
  it->solid = shape->kind != SX_SHELL;
  if (shape->kind == SX_RECT) {
    cover_box(it, shape, rod, panel);
    return;
  }
  double place, width;
  for (int n = 0; panel_node(0, rod->length, it->solid ? panel : panel / 2.5, n, &place, &width);
       n++) {
    add_ring(it, rod, shape->half[0], place, (double[]){1, 0}, width, panel);
    if (shape->inner > 0) add_ring(it, rod, shape->inner, place, (double[]){-1, 0}, width, panel);
  }
  for (int n = 0; it->solid && panel_node(shape->inner, shape->half[0], panel, n, &place, &width);
       n++) {
    add_ring(it, rod, place, 0, (double[]){0, -1}, width, panel);
    add_ring(it, rod, place, rod->length, (double[]){0, 1}, width, panel);
  }
}

/* For `lj 1 1`. By Gauss's theorem a solid is the flux of grad G, where the potential is G's
 * Laplacian. If just one rod is solid, it must be the first. */
static inline double surface_energy(const sx_shape shape[2], const sx_plug rod[2], double panel)
{
  static surface both[2];
  for (int i = 0; i < 2; i++) cover(&both[i], &shape[i], &rod[i], panel);
  const int solids = both[0].solid + both[1].solid;
  double sum = 0;
  for (int m = 0; m < both[0].count; m++)
    for (int n = 0; n < both[1].count; n++) {
      const sx_vector apart = sx_minus(both[0].point[m].place, both[1].point[n].place);
      const sx_vector normal = both[0].point[m].normal;
      const double square = 1 / sx_dot(apart, apart), six = square * square * square;
      sum += both[0].point[m].area * both[1].point[n].area *
             (solids == 0   ? 4 * six * (six - 1)
              : solids == 1 ? six * (4.0 / 3 - 4.0 / 9 * six) * sx_dot(apart, normal)
                            : square * square * (1.0 / 3 - 2.0 / 45 * six) *
                                  sx_dot(normal, both[1].point[n].normal));
    }
  return sum;
}

#endif
