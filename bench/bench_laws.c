/* The exact disk-disk law against nested adaptive GSL quadrature of the paper's double integral.
 * GSL runs at the loosest tolerance at which it agrees to 1e-11, and computes only the value; the
 * library also computes both derivatives. Times are CPU times. */
#include "section.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { INTERVALS = 1000, REPEATS = 3, TARGET = 100 };
static const double ACCURACY = 1e-11;

typedef struct {
  int m;
  double gap, offset, radius1, radius2;
} disk_case;

typedef struct {
  disk_case disks;
  double tolerance, point;
  gsl_integration_workspace *inner, *outer;
} nested;

/* The length, inside a disk, of the circle of `radius` about a point at `distance` from it. */
static double arc(double radius, double distance, double disk)
{
  const double cosine =
      (radius * radius + distance * distance - disk * disk) / (2 * radius * distance);
  return 2 * radius * acos(fmin(1, cosine));
}

static double over_disk(gsl_function integrand, double distance, double radius, double tolerance,
                        gsl_integration_workspace *workspace)
{
  double value, error;
  gsl_integration_qags(&integrand, distance - radius, distance + radius, 0, tolerance, INTERVALS,
                       workspace, &value, &error);
  return value;
}

static double point_arc(double radius, void *context)
{
  const nested *peer = context;
  const disk_case *disks = &peer->disks;
  return arc(radius, peer->point, disks->radius1) /
         gsl_pow_int(radius * radius + disks->offset * disks->offset, disks->m / 2);
}

static double disk_arc(double radius, void *context)
{
  nested *peer = context;
  const disk_case *disks = &peer->disks;
  peer->point = radius;
  return arc(radius, disks->gap + disks->radius1 + disks->radius2, disks->radius2) *
         over_disk((gsl_function){point_arc, peer}, radius, disks->radius1, peer->tolerance,
                   peer->inner);
}

static double theirs(nested *peer)
{
  const disk_case *disks = &peer->disks;
  return over_disk((gsl_function){disk_arc, peer}, disks->gap + disks->radius1 + disks->radius2,
                   disks->radius2, peer->tolerance, peer->outer);
}

static double ours(nested *peer)
{
  const disk_case *disks = &peer->disks;
  section_result law;
  section_disk_disk(SECTION_EXACT, disks->m, disks->gap, disks->offset, disks->radius1,
                    disks->radius2, &law);
  return law.value;
}

static double microseconds(double (*method)(nested *), nested *peer, int calls)
{
  double best = INFINITY;
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    const clock_t start = clock();
    for (int i = 0; i < calls; i++) method(peer);
    best = fmin(best, 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / calls);
  }
  return best;
}

/* Sets the peer's tolerance, and returns how far it then is from the library. */
static double calibrate(nested *peer)
{
  const double value = ours(peer);
  double difference = INFINITY;
  for (int digits = 3; digits <= 13 && !(difference <= ACCURACY); digits++) {
    peer->tolerance = pow(10, -digits);
    difference = fabs(theirs(peer) / value - 1);
  }
  return difference;
}

static void compare(nested *peer, int m)
{
  static const double gaps[] = {1e-3, 1e-2, 0.04, 0.3, 1, 10};
  double total_ours = 0, total_theirs = 0, least = INFINITY;
  for (unsigned i = 0; i < 2 * sizeof gaps / sizeof *gaps; i++) {
    const double gap = gaps[i / 2];
    peer->disks = (disk_case){m, gap, i % 2 ? gap : 0, 1, i % 2 ? 0.6 : 1};
    const double difference = calibrate(peer);
    const double fast = microseconds(ours, peer, 1000), slow = microseconds(theirs, peer, 2);
    printf("%3d %7g %7g %7g %10.0e %10.1e %9.2f %9.0f %7.0f\n", m, gap, peer->disks.offset,
           peer->disks.radius2, peer->tolerance, difference, fast, slow, slow / fast);
    total_ours += fast;
    total_theirs += slow;
    least = fmin(least, slow / fast);
  }
  printf(
      "disk-disk, m = %d: %.0f times faster than nested GSL quadrature (least %.0f, target %d)\n",
      m, total_theirs / total_ours, least, TARGET);
}

int main(void)
{
  gsl_set_error_handler_off();
  nested peer = {.inner = gsl_integration_workspace_alloc(INTERVALS),
                 .outer = gsl_integration_workspace_alloc(INTERVALS)};
  if (!peer.inner || !peer.outer) return 1;
  puts("  m     gap  offset radius2  tolerance difference   ours/us    GSL/us   ratio");
  compare(&peer, 6);
  compare(&peer, 12);
  gsl_integration_workspace_free(peer.inner);
  gsl_integration_workspace_free(peer.outer);
  return 0;
}
