/* The surfaces of fibres and particles, as triangles whose corners lie on them. */
#ifndef SECTION_SURFACE_MESH_H
#define SECTION_SURFACE_MESH_H

#include "geometry/strands.h"
#include "model/shape.h"

enum { SX_MOST_TRIANGLES = 200000000, SX_MOST_SIDES = 1000 };

typedef struct {
  const sx_shape *shape;
  double value; /* that gives the colour */
} sx_look;

typedef struct {
  sx_look look;
  sx_vector centre;
} sx_drawn_particle;

typedef struct {
  sx_strands set;
  sx_array looks; /* one for each bead of the set */
  sx_array particles;
  sx_vector axis; /* a unit vector, along which rectangles keep their height */
  int sides;      /* of a circle */
  bool wrapped;   /* fibres are cut where they leave the periodic box, and moved into it */
} sx_scene;

void sx_scene_free(sx_scene *scene);

/* A mesh is made anew for each use, so that it needs no memory. Either function may be NULL.
 * Vertices count from 0, and a triangle's go anticlockwise when seen from outside. */
typedef struct {
  void *context;
  void (*vertex)(void *context, sx_vector position, double value);
  void (*triangle)(void *context, const long long corner[3]);
} sx_mesh_sink;

typedef struct {
  long long vertices, triangles;
  int creased; /* fibres whose sections cross in a bend */
} sx_mesh_counts;

bool sx_mesh_scene(const sx_scene *scene, sx_mesh_sink sink, sx_mesh_counts *counts,
                   sx_problem *problem);

#endif
