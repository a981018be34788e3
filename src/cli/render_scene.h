/* What `section render` draws: its files, read into a scene. */
#ifndef SECTION_CLI_RENDER_SCENE_H
#define SECTION_CLI_RENDER_SCENE_H

#include "bead_input.h"
#include "generate/surface_mesh.h"
#include "io/dump_bonds.h"
#include "io/dump_reader.h"

typedef struct {
  /* From the options. Paths may be NULL, and shapes of no kind. */
  bead_input input;
  const char *data_path, *deck_path;
  sx_shape shape[2];
  sx_dump_request frame;

  /* What reading finds. The scene points at the shapes above, and at those of the deck. */
  sx_array deck_shapes;
  bool from_dump;
  sx_data_misfit misfit;
  long long loose, points; /* atoms that are not drawn */
} render_source;

/* Sets the scene's fibres, looks and particles. Free it and `deck_shapes` even after a failure. */
bool read_scene(render_source *source, sx_scene *scene, sx_problem *problem);

#endif
