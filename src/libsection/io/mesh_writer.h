/* Writes a scene's mesh, with a value and a colour at each vertex. */
#ifndef SECTION_MESH_WRITER_H
#define SECTION_MESH_WRITER_H

#include "generate/surface_mesh.h"

#include <stdio.h>

typedef struct {
  enum { SX_PLY, SX_VTK } format; /* binary PLY, or legacy VTK in text */
  const char *column;             /* that the values are from */
  double range[2];                /* the values that get the first and the last colour */
} sx_mesh_style;

/* `counts` are from an earlier sx_mesh_scene. */
bool sx_mesh_write(const sx_scene *scene, const sx_mesh_counts *counts, const sx_mesh_style *style,
                   FILE *stream, sx_problem *problem);

#endif
