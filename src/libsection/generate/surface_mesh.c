#include "generate/surface_mesh.h"

#include "geometry/spine.h"

#include <stdlib.h>

/* As a share of the box. A fibre that lies in one of its faces stays in one piece. */
static const double ON_FACE = 1e-9;

/* A cross-section of the mesh, and the shape from there to the next. */
typedef struct {
  sx_spine_frame frame;
  sx_look look;
} station;

typedef struct {
  const sx_scene *scene;
  sx_mesh_sink sink;
  sx_mesh_counts *counts;
  double circle[SX_MOST_SIDES][2];
  const sx_strand *strand;
  sx_spine spine;
  sx_array stations;
} mesher;

void sx_scene_free(sx_scene *scene)
{
  sx_strands_free(&scene->set);
  free(scene->looks.items);
  free(scene->particles.items);
}

static void add_vertex(mesher *mesh, sx_vector position, double value)
{
  mesh->counts->vertices++;
  if (mesh->sink.vertex) mesh->sink.vertex(mesh->sink.context, position, value);
}

static void add_triangle(mesher *mesh, long long a, long long b, long long c)
{
  mesh->counts->triangles++;
  if (mesh->sink.triangle) mesh->sink.triangle(mesh->sink.context, (long long[]){a, b, c});
}

/* Between two loops of vertices. It faces outwards if the second lies ahead of the first. */
static void add_band(mesher *mesh, long long first, long long second, int corners)
{
  for (int n = 0; n < corners; n++) {
    const int next = (n + 1) % corners;
    add_triangle(mesh, first + n, first + next, second + next);
    add_triangle(mesh, first + n, second + next, second + n);
  }
}

static void add_fan(mesher *mesh, long long loop, int corners, long long middle, bool ahead)
{
  for (int n = 0; n < corners; n++)
    add_triangle(mesh, middle, loop + (n + !ahead) % corners, loop + (n + ahead) % corners);
}

/* The whole periods that bring a point into the box, if the scene is wrapped. */
static sx_vector way_into_box(const sx_scene *scene, sx_vector point)
{
  const sx_box *box = &scene->set.box;
  sx_vector periods = sx_box_fractions(box, sx_minus(point, box->origin));
  for (int k = 0; k < 3; k++)
    periods.at[k] = scene->wrapped && box->periodic[k] ? -floor(periods.at[k] + ON_FACE) : 0;
  return sx_box_step(box, periods);
}

/* A negative radius gives a cavity: it mirrors the sphere, which turns it inside out. */
static void add_sphere(mesher *mesh, sx_vector centre, double radius, double value)
{
  const int sides = mesh->scene->sides, bands = (sides + 1) / 2;
  const long long pole = mesh->counts->vertices;
  for (int sign = -1; sign < 2; sign += 2)
    add_vertex(mesh, sx_add_scaled(centre, radius, sx_xyz(0, 0, sign)), value);
  for (int band = 1; band < bands; band++) {
    const double across = sin(M_PI * band / bands), height = -cos(M_PI * band / bands);
    const long long loop = mesh->counts->vertices;
    for (int n = 0; n < sides; n++) {
      const sx_vector way =
          sx_xyz(across * mesh->circle[n][0], across * mesh->circle[n][1], height);
      add_vertex(mesh, sx_add_scaled(centre, radius, way), value);
    }
    if (band > 1) add_band(mesh, loop - sides, loop, sides);
    if (band == 1) add_fan(mesh, loop, sides, pole, false);
    if (band == bands - 1) add_fan(mesh, loop, sides, pole + 1, true);
  }
}

static void add_particle(mesher *mesh, const sx_drawn_particle *particle)
{
  const sx_look look = particle->look;
  const sx_vector centre = sx_plus(particle->centre, way_into_box(mesh->scene, particle->centre));
  add_sphere(mesh, centre, look.shape->half[0], look.value);
  if (look.shape->inner > 0) add_sphere(mesh, centre, -look.shape->inner, look.value);
}

/* From one station to the next, the centre line turns by half as much as a circle does. */
static bool add_stations(mesher *mesh, const sx_look *looks, int bead, sx_problem *problem)
{
  const sx_spine_piece *piece = (const sx_spine_piece *)mesh->spine.pieces.items + bead;
  const int beads = mesh->strand->beads;
  const sx_vector back = sx_line_tangent(&piece->line, piece->start);
  const sx_vector ahead = sx_line_tangent(&piece->line, piece->stop);
  const double turn = atan2(sx_norm(sx_cross(back, ahead)), sx_dot(back, ahead));
  const int per_half = 1 + (int)(turn * mesh->scene->sides / (2 * M_PI));
  const int steps = piece->stop - piece->start < 1 ? per_half : 2 * per_half;
  const bool last = bead == beads - 1 && !mesh->strand->closed;
  for (int n = 0; n < steps + last; n++) {
    const double t = piece->start + (piece->stop - piece->start) * n / steps;
    const double other = looks[(bead + (t < 0 ? beads - 1 : 1)) % beads].value;
    const double along = piece->before + sx_line_length(&piece->line, piece->start, t);
    station next = {sx_spine_frame_at(&mesh->spine, piece, t, along), looks[bead]};
    next.look.value += fabs(t) * (other - next.look.value);
    if (!sx_array_append(&mesh->stations, &next, 1, sizeof next, problem)) return false;
  }
  return true;
}

/* A closed fibre's stations go on into its next period. */
static station station_at(const mesher *mesh, size_t n)
{
  int periods = 0;
  for (; n >= mesh->stations.count; periods++) n -= mesh->stations.count;
  station found = ((const station *)mesh->stations.items)[n];
  found.frame.centre = sx_add_scaled(found.frame.centre, periods, mesh->strand->winding);
  return found;
}

/* Of the stretch from this station to the next. */
static sx_vector shift_at(const mesher *mesh, size_t n)
{
  return way_into_box(mesh->scene, sx_scale(0.5, sx_plus(station_at(mesh, n).frame.centre,
                                                         station_at(mesh, n + 1).frame.centre)));
}

static bool is_cut_at(const mesher *mesh, size_t n)
{
  const sx_shape *before = station_at(mesh, n - 1).look.shape;
  return !sx_shape_equal(before, station_at(mesh, n).look.shape) ||
         sx_norm(sx_minus(shift_at(mesh, n - 1), shift_at(mesh, n))) > 0;
}

static void add_loop(mesher *mesh, const station *at, const double half[2], bool is_rect)
{
  static const double square[4][2] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
  for (int n = 0; n < (is_rect ? 4 : mesh->scene->sides); n++) {
    const double *corner = is_rect ? square[n] : mesh->circle[n];
    add_vertex(mesh, sx_frame_point(&at->frame, half[0] * corner[0], half[1] * corner[1]),
               at->look.value);
  }
}

/* A body of one shape between two stations. A `ring` has no ends, and neither has a shell. */
static void add_body(mesher *mesh, size_t first, size_t last, bool ring)
{
  const sx_shape *shape = station_at(mesh, first).look.shape;
  const sx_vector shift = shift_at(mesh, first);
  const bool is_rect = shape->kind == SX_RECT, has_bore = shape->inner > 0;
  const int corners = is_rect ? 4 : mesh->scene->sides, each = corners * (1 + has_bore);
  const long long start = mesh->counts->vertices;
  for (size_t n = first; n <= last - ring && mesh->counts->triangles <= SX_MOST_TRIANGLES; n++) {
    const long long loop = mesh->counts->vertices;
    const long long next = ring && n == last - 1 ? start : loop + each;
    station at = station_at(mesh, n);
    at.frame.centre = sx_plus(at.frame.centre, shift);
    add_loop(mesh, &at, shape->half, is_rect);
    if (has_bore) add_loop(mesh, &at, (double[]){shape->inner, shape->inner}, false);
    if (n < last) add_band(mesh, loop, next, corners);
    if (n < last && has_bore) add_band(mesh, next + corners, loop + corners, corners);
  }
  const long long stop = mesh->counts->vertices - each;
  for (int ahead = 0; ahead < 2 && !ring && shape->kind != SX_SHELL; ahead++) {
    const long long loop = ahead ? stop : start;
    if (has_bore) {
      add_band(mesh, loop + corners * !ahead, loop + corners * ahead, corners);
      continue;
    }
    const station end = station_at(mesh, ahead ? last : first);
    add_fan(mesh, loop, corners, mesh->counts->vertices, ahead);
    add_vertex(mesh, sx_plus(end.frame.centre, shift), end.look.value);
  }
}

/* A closed fibre starts at a place where it is cut anyway. */
static void add_bodies(mesher *mesh)
{
  const bool closed = mesh->strand->closed;
  const size_t stretches = mesh->stations.count - !closed;
  size_t start = closed;
  while (closed && start <= stretches && !is_cut_at(mesh, start)) start++;
  if (start > stretches) {
    add_body(mesh, 0, stretches, sx_norm(mesh->strand->winding) == 0);
    return;
  }
  for (size_t first = start, n = start + 1; n <= start + stretches; n++) {
    if (n < start + stretches && !is_cut_at(mesh, n)) continue;
    add_body(mesh, first, n, false);
    first = n;
  }
}

static bool add_fibre(mesher *mesh, const sx_strand *strand, sx_problem *problem)
{
  const sx_scene *scene = mesh->scene;
  const sx_look *looks = (const sx_look *)scene->looks.items + strand->first;
  bool upright = false;
  double width = 0;
  for (int i = 0; i < strand->beads; i++) {
    upright |= looks[i].shape->kind == SX_RECT;
    width = fmax(width, sx_width(looks[i].shape));
  }
  mesh->strand = strand;
  mesh->stations.count = 0;
  if (!sx_spine_trace(&mesh->spine, &scene->set, strand, scene->axis, upright, problem))
    return false;
  mesh->counts->creased += mesh->spine.most_curvature * width > 2;
  for (int i = 0; i < strand->beads; i++)
    if (!add_stations(mesh, looks, i, problem)) return false;
  add_bodies(mesh);
  return true;
}

static bool is_within_limit(double triangles, sx_problem *problem)
{
  return triangles <= SX_MOST_TRIANGLES ||
         sx_fail(problem, "the mesh has more triangles than the limit of %d; lower --sides",
                 SX_MOST_TRIANGLES);
}

/* No more than the mesh will have, so that one far too large is refused before it is made. */
static double fewest_triangles(const sx_scene *scene)
{
  const sx_look *looks = scene->looks.items;
  double count = (double)scene->particles.count * scene->sides * (scene->sides - 2);
  for (size_t i = 0; i < scene->looks.count; i++)
    count += 2 * (looks[i].shape->kind == SX_RECT ? 4 : scene->sides);
  return count;
}

bool sx_mesh_scene(const sx_scene *scene, sx_mesh_sink sink, sx_mesh_counts *counts,
                   sx_problem *problem)
{
  *counts = (sx_mesh_counts){0};
  mesher mesh = {.scene = scene, .sink = sink, .counts = counts};
  for (int n = 0; n < scene->sides; n++) {
    mesh.circle[n][0] = cos(2 * M_PI * n / scene->sides);
    mesh.circle[n][1] = sin(2 * M_PI * n / scene->sides);
  }
  const size_t fibres = scene->set.strands.count;
  bool made = is_within_limit(fewest_triangles(scene), problem);
  for (size_t n = 0; made && n < fibres + scene->particles.count; n++) {
    if (n < fibres)
      made = add_fibre(&mesh, sx_strand_at(&scene->set, n), problem);
    else
      add_particle(&mesh, (const sx_drawn_particle *)scene->particles.items + (n - fibres));
    made = made && is_within_limit((double)counts->triangles, problem);
  }
  free(mesh.spine.pieces.items);
  free(mesh.stations.items);
  return made;
}
