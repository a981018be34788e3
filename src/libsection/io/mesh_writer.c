#include "io/mesh_writer.h"

#include "io/number_line.h"

typedef struct {
  const sx_mesh_style *style;
  FILE *stream;
} writer;

/* From dark blue through green to yellow. It gets lighter all the way, so it also reads in grey. */
static void find_colour(const sx_mesh_style *style, double value, int colour[3])
{
  enum { STEPS = 3 };
  static const double stops[STEPS + 1][3] = {
      {45, 40, 125}, {30, 125, 165}, {85, 190, 105}, {250, 225, 55}};
  const double span = style->range[1] - style->range[0];
  const double place =
      STEPS * (span != 0 ? fmin(fmax((value - style->range[0]) / span, 0), 1) : 0.5);
  const int step = (int)fmin(place, STEPS - 1);
  for (int k = 0; k < 3; k++)
    colour[k] =
        (int)lround(stops[step][k] + (place - step) * (stops[step + 1][k] - stops[step][k]));
}

/* The lowest byte first, on any machine. */
static unsigned char *put_bytes(unsigned char *at, uint64_t bits, int count)
{
  for (int n = 0; n < count; n++) *at++ = (unsigned char)(bits >> 8 * n);
  return at;
}

static void ply_vertex(void *context, sx_vector position, double value)
{
  const writer *out = context;
  unsigned char record[4 * sizeof(double) + 3], *at = record;
  int colour[3];
  find_colour(out->style, value, colour);
  for (int k = 0; k < 3; k++) at = put_bytes(at, sx_to_bits(position.at[k]), sizeof(double));
  for (int k = 0; k < 3; k++) at = put_bytes(at, colour[k], 1);
  put_bytes(at, sx_to_bits(value), sizeof(double));
  fwrite(record, sizeof record, 1, out->stream);
}

static void ply_triangle(void *context, const long long corner[3])
{
  unsigned char record[1 + 3 * sizeof(int32_t)] = {3}, *at = record + 1;
  for (int n = 0; n < 3; n++) at = put_bytes(at, corner[n], sizeof(int32_t));
  fwrite(record, sizeof record, 1, ((const writer *)context)->stream);
}

static void write_reals(const writer *out, const double *values, int count)
{
  sx_number_line line;
  line.length = 0;
  for (int n = 0; n < count; n++) sx_number_line_real(&line, values[n]);
  sx_number_line_write(&line, out->stream);
}

static void vtk_point(void *context, sx_vector position, double value)
{
  (void)value;
  write_reals(context, position.at, 3);
}

static void vtk_triangle(void *context, const long long corner[3])
{
  sx_number_line line;
  line.length = 0;
  sx_number_line_whole(&line, 3);
  for (int n = 0; n < 3; n++) sx_number_line_whole(&line, corner[n]);
  sx_number_line_write(&line, ((const writer *)context)->stream);
}

static void vtk_colour(void *context, sx_vector position, double value)
{
  (void)position;
  int colour[3];
  double share[3];
  find_colour(((const writer *)context)->style, value, colour);
  for (int k = 0; k < 3; k++) share[k] = round(colour[k] * 1000.0 / 255) / 1000;
  write_reals(context, share, 3);
}

static void vtk_value(void *context, sx_vector position, double value)
{
  (void)position;
  write_reals(context, &value, 1);
}

static bool write_pass(const sx_scene *scene, sx_mesh_sink sink, sx_problem *problem)
{
  sx_mesh_counts counts;
  return ferror(((const writer *)sink.context)->stream) ||
         sx_mesh_scene(scene, sink, &counts, problem);
}

static bool write_ply(const sx_scene *scene, const sx_mesh_counts *counts, writer *out,
                      sx_problem *problem)
{
  fprintf(out->stream,
          "ply\nformat binary_little_endian 1.0\ncomment from section render; value is %.100s\n"
          "element vertex %lld\nproperty double x\nproperty double y\nproperty double z\n"
          "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty double value\n"
          "element face %lld\nproperty list uchar int vertex_indices\nend_header\n",
          out->style->column, counts->vertices, counts->triangles);
  return write_pass(scene, (sx_mesh_sink){out, ply_vertex, NULL}, problem) &&
         write_pass(scene, (sx_mesh_sink){out, NULL, ply_triangle}, problem);
}

/* OVITO takes colours only from a grid, not from polydata, and only after a CELL_DATA line.
 * The values are a field, since VTK's readers take only the first scalars unless told otherwise. */
static bool write_vtk(const sx_scene *scene, const sx_mesh_counts *counts, writer *out,
                      sx_problem *problem)
{
  static const char triangle_type[] = "5\n";
  fprintf(out->stream,
          "# vtk DataFile Version 3.0\nfrom section render; value is %.100s\nASCII\n"
          "DATASET UNSTRUCTURED_GRID\nPOINTS %lld double\n",
          out->style->column, counts->vertices);
  if (!write_pass(scene, (sx_mesh_sink){out, vtk_point, NULL}, problem)) return false;
  fprintf(out->stream, "CELLS %lld %lld\n", counts->triangles, 4 * counts->triangles);
  if (!write_pass(scene, (sx_mesh_sink){out, NULL, vtk_triangle}, problem)) return false;
  fprintf(out->stream, "CELL_TYPES %lld\n", counts->triangles);
  for (long long n = 0; n < counts->triangles; n++) fputs(triangle_type, out->stream);
  fprintf(out->stream, "CELL_DATA %lld\nPOINT_DATA %lld\nCOLOR_SCALARS color 3\n",
          counts->triangles, counts->vertices);
  if (!write_pass(scene, (sx_mesh_sink){out, vtk_colour, NULL}, problem)) return false;
  fprintf(out->stream, "FIELD columns 1\nvalue 1 %lld double\n", counts->vertices);
  return write_pass(scene, (sx_mesh_sink){out, vtk_value, NULL}, problem);
}

bool sx_mesh_write(const sx_scene *scene, const sx_mesh_counts *counts, const sx_mesh_style *style,
                   FILE *stream, sx_problem *problem)
{
  writer out = {style, stream};
  return (style->format == SX_PLY ? write_ply : write_vtk)(scene, counts, &out, problem);
}
