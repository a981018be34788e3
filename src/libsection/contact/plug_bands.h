/* The parts of the plugs' energy that run on a band of Gaussians at a time. Each is compiled for
 * two instruction sets, in contact/simd/plug_*.c. */
#ifndef SECTION_PLUG_BANDS_H
#define SECTION_PLUG_BANDS_H

#include "tables/plug_cap.h"

/* Two cylinders or boxes, or the slopes of an energy by them. */
typedef struct {
  double arm[6][3]; /* half of each one's width, height and length */
  double offset[3]; /* between their centres */
} sx_arms;

typedef struct {
  const sx_gaussians *gaussians;
  int gauge;
  bool round, exact_gap;
  double bore[2];   /* over the radius */
  double per_radii; /* 1 over the product of both */
  double fade_start, cutoff, core;
  sx_arms arms;
} sx_saddle_task;

typedef struct {
  double energy; /* over the product of the volumes */
  double gap;    /* a lower bound */
  sx_arms slope;
} sx_saddle_result;

/* A thin-walled plug in the frame of its target, which reaches from z = 0 to `target_length`. */
typedef struct {
  const sx_plug_wall *wall;
  double fade_start, cutoff;
  double face[3], frame[3][3]; /* the last is the inward direction */
  double length, target_length;
  double least_gap; /* a lower bound */
  bool parallel;    /* and they stay so: `by_turn` is then of no use */
} sx_wall_task;

typedef struct {
  double energy, by_face[3], by_turn[3], by_length, by_target_length;
} sx_wall_result;

void sx_saddle_portable(const sx_saddle_task *task, sx_saddle_result *result);
void sx_saddle_avx2(const sx_saddle_task *task, sx_saddle_result *result);
void sx_wall_sum_portable(const sx_wall_task *task, sx_wall_result *result);
void sx_wall_sum_avx2(const sx_wall_task *task, sx_wall_result *result);

/* The like sum in the field of a cap, one node at a time. */
void sx_cap_sum(const sx_plug_cap *cap, const sx_wall_task *task, sx_wall_result *result);

#endif
