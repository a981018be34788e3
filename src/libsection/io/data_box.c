#include "io/data_box.h"

#include "io/number_line.h"

#include <strings.h>

const sx_atom_style *sx_atom_style_named(const char *name)
{
  static const sx_atom_style styles[] = {{"molecular", true, false, true},
                                         {"angle", true, false, true},
                                         {"full", true, true, true},
                                         {"bond", true, false, false},
                                         {"atomic", false, false, false}};
  for (size_t i = 0; i < sizeof styles / sizeof *styles; i++)
    if (strcasecmp(name, styles[i].name) == 0) return &styles[i];
  return NULL;
}

static void write_triple(sx_vector triple, const char *keyword, FILE *stream)
{
  fprintf(stream, "%.15g %.15g %.15g %s\n", triple.x, triple.y, triple.z, keyword);
}

void sx_box_write(const sx_box *box, FILE *stream)
{
  if (box->form == SX_BOX_GENERAL) {
    write_triple(box->edge[0], "avec", stream);
    write_triple(box->edge[1], "bvec", stream);
    write_triple(box->edge[2], "cvec", stream);
    write_triple(box->origin, "abc origin", stream);
    return;
  }
  for (int k = 0; k < 3; k++)
    fprintf(stream, "%.15g %.15g %clo %chi\n", box->origin.at[k],
            box->origin.at[k] + box->edge[k].at[k], 'x' + k, 'x' + k);
  if (box->form == SX_BOX_TILTED)
    write_triple(sx_xyz(box->edge[1].x, box->edge[2].x, box->edge[2].y), "xy xz yz", stream);
}

void sx_box_write_atom(const sx_box *box, const sx_atom_style *style, long long id,
                       long long molecule, int type, sx_vector position, FILE *stream)
{
  sx_vector image = sx_box_fractions(box, sx_minus(position, box->origin));
  for (int k = 0; k < 3; k++) image.at[k] = box->periodic[k] ? floor(image.at[k]) : 0;
  position = sx_minus(position, sx_box_step(box, image));
  sx_number_line line = {0};
  sx_number_line_whole(&line, id);
  if (style->molecule) sx_number_line_whole(&line, molecule);
  sx_number_line_whole(&line, type);
  if (style->charge) sx_number_line_whole(&line, 0);
  for (int k = 0; k < 3; k++) sx_number_line_real(&line, position.at[k]);
  for (int k = 0; k < 3; k++) sx_number_line_whole(&line, llrint(image.at[k]));
  sx_number_line_write(&line, stream);
}
