/* The energy of two bodies from their surfaces, and the distance between their outlines.
 * bodies.py builds this file and describes the method. Nothing here comes from the library. */
#include <math.h>
#include <stdbool.h>

enum { ORDER = 4, POINTS = ORDER * ORDER };
static const double nodes[ORDER] = {-0.8611363115940526, -0.3399810435848563, 0.3399810435848563,
                                    0.8611363115940526};
static const double weights[ORDER] = {0.3478548451374538, 0.6521451548625461, 0.6521451548625461,
                                      0.3478548451374538};

/* A patch's two coordinates are: x and y; angle and z; angle and radius; longitude and latitude. */
enum { RECTANGLE, MANTLE, ANNULUS, SPHERE, POINT };

/* All members are doubles, so that an array from numpy can stand for these structures. */
typedef struct {
  double origin[3], axes[3][3];
} frame;

typedef struct {
  frame frame;
  double kind, radius, outwards, middle[2], half[2];
} patch;

typedef struct {
  const patch *patch;
  double middle[2], half[2], centre[3], sides[2];
  double place[3][POINTS], normal[3][POINTS], area[POINTS];
} panel;

typedef struct {
  double repulsion, attraction, solids, fineness, pairs_left;
} job;

static void to_world(const frame *frame, const double local[3], double origin, double world[3])
{
  for (int k = 0; k < 3; k++)
    world[k] = origin * frame->origin[k] + local[0] * frame->axes[0][k] +
               local[1] * frame->axes[1][k] + local[2] * frame->axes[2][k];
}

static double distance(const double a[3], const double b[3])
{
  const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
  return sqrt(x * x + y * y + z * z);
}

typedef struct {
  double place[3], normal[3], stretch[2];
} surface_point;

static surface_point point_at(const patch *patch, double u, double v)
{
  const double r = patch->radius, c = cos(u), s = sin(u);
  switch ((int)patch->kind) {
  case RECTANGLE:
    return (surface_point){{u, v, 0}, {0, 0, 1}, {1, 1}};
  case MANTLE:
    return (surface_point){{r * c, r * s, v}, {c, s, 0}, {r, 1}};
  case ANNULUS:
    return (surface_point){{v * c, v * s, 0}, {0, 0, 1}, {v, 1}};
  case SPHERE: {
    const double x = c * cos(v), y = s * cos(v), z = sin(v);
    return (surface_point){{r * x, r * y, r * z}, {x, y, z}, {r * cos(v), r}};
  }
  default:
    return (surface_point){{0, 0, 0}, {0, 0, 0}, {0, 0}};
  }
}

static void fill(panel *panel)
{
  const patch *patch = panel->patch;
  const double *middle = panel->middle, *half = panel->half;
  to_world(&patch->frame, point_at(patch, middle[0], middle[1]).place, 1, panel->centre);
  panel->sides[0] = panel->sides[1] = 0;
  for (int n = 0; n < POINTS; n++) {
    const int i = n / ORDER, j = n % ORDER;
    const surface_point at =
        point_at(patch, middle[0] + half[0] * nodes[i], middle[1] + half[1] * nodes[j]);
    double place[3], normal[3];
    to_world(&patch->frame, at.place, 1, place);
    to_world(&patch->frame, at.normal, 0, normal);
    for (int k = 0; k < 3; k++) panel->place[k][n] = place[k], panel->normal[k][n] = normal[k];
    for (int k = 0; k < 2; k++)
      panel->sides[k] = fmax(panel->sides[k], 2 * half[k] * at.stretch[k]);
    const double area = patch->kind == POINT ? 1 : at.stretch[0] * at.stretch[1];
    panel->area[n] = patch->outwards * weights[i] * weights[j] * half[0] * half[1] * area;
  }
}

static double gauss_sum(const job *job, const panel *a, const panel *b)
{
  const int solids = (int)job->solids;
  const double repulsion = job->repulsion / (double[]){1, -9, -90}[solids];
  const double attraction = job->attraction / (double[]){1, -3, -12}[solids];
  const double thin = solids == 0, mixed = solids == 1, solid = solids == 2;
  double sums[POINTS] = {0}, total = 0;
  for (int i = 0; i < POINTS; i++)
    for (int j = 0; j < POINTS; j++) {
      double squared = 0, flux = 0, facing = 0;
      for (int k = 0; k < 3; k++) {
        const double offset = a->place[k][i] - b->place[k][j];
        squared += offset * offset;
        flux += a->normal[k][i] * offset;
        facing += a->normal[k][i] * b->normal[k][j];
      }
      const double sixth = 1 / (squared * squared * squared);
      const double factor = thin + mixed * flux + solid * facing * squared;
      sums[j] += a->area[i] * factor * sixth * (repulsion * sixth - attraction);
    }
  for (int j = 0; j < POINTS; j++) total += sums[j] * b->area[j];
  return total;
}

static double diagonal(const panel *panel)
{
  return sqrt(panel->sides[0] * panel->sides[0] + panel->sides[1] * panel->sides[1]);
}

// NOLINTNEXTLINE(misc-no-recursion)
static double split_sum(job *job, const panel *a, const panel *b)
{
  if (--job->pairs_left < 0) return NAN;
  const bool first = diagonal(a) > diagonal(b);
  const panel *larger = first ? a : b;
  if (job->fineness * diagonal(larger) < distance(a->centre, b->centre))
    return gauss_sum(job, a, b);
  if (diagonal(larger) < 1e-6) return NAN; /* the surfaces cross */
  const int along = larger->sides[1] > larger->sides[0];
  double sum = 0;
  for (int side = -1; side < 2 && !isnan(sum); side += 2) {
    panel part = *larger;
    part.half[along] /= 2;
    part.middle[along] += side * part.half[along];
    fill(&part);
    sum += first ? split_sum(job, &part, b) : split_sum(job, a, &part);
  }
  return sum;
}

static panel whole(const patch *patch)
{
  panel panel = {.patch = patch,
                 .middle = {patch->middle[0], patch->middle[1]},
                 .half = {patch->half[0], patch->half[1]}};
  fill(&panel);
  return panel;
}

/* If just one body is solid, it is the first. */
double panel_sum(job *job, const patch *first, int firsts, const patch *second, int seconds)
{
  double sum = 0;
  for (int i = 0; i < firsts; i++)
    for (int j = 0; j < seconds; j++) {
      const panel a = whole(first + i), b = whole(second + j);
      sum += split_sum(job, &a, &b);
    }
  return sum;
}

/* A box whose first `round` axes are cut down to a circle or a sphere. */
typedef struct {
  frame frame;
  double half[3], round;
} outline;

static void project(const outline *body, const double point[3], double nearest[3])
{
  double local[3] = {0}, squared = 0;
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      local[i] += body->frame.axes[i][k] * (point[k] - body->frame.origin[k]);
  for (int i = 0; i < body->round; i++) squared += local[i] * local[i];
  for (int i = 0; i < 3; i++)
    if (i >= body->round)
      local[i] = fmax(-body->half[i], fmin(body->half[i], local[i]));
    else if (sqrt(squared) > body->half[0])
      local[i] *= body->half[0] / sqrt(squared);
  to_world(&body->frame, local, 1, nearest);
}

/* Alternating projections with Nesterov's momentum, which is dropped when it leads uphill. */
void nearest_points(const outline *a, const outline *b, double on_a[3], double on_b[3])
{
  double ahead[3], next[3];
  for (int k = 0; k < 3; k++) ahead[k] = on_a[k] = a->frame.origin[k];
  for (int step = 0, run = 0; step < 1000000; step++, run++) {
    project(b, ahead, on_b);
    project(a, on_b, next);
    const bool still = distance(next, ahead) < 1e-11;
    double uphill = 0;
    for (int k = 0; k < 3; k++) uphill += (ahead[k] - next[k]) * (next[k] - on_a[k]);
    if (uphill > 0) run = 0;
    for (int k = 0; k < 3; k++) {
      ahead[k] = next[k] + run / (run + 3.0) * (next[k] - on_a[k]);
      on_a[k] = next[k];
    }
    if (still) return;
  }
}
