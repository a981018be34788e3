/* Damages sample files of centre lines, and builds fibres from whatever the readers accept. Run it
 * under the sanitizers: fuzz_curves SEED ROUNDS FILE... */
#include "damage.h"

#include "generate/lay_curves.h"
#include "generate/pack.h"
#include "generate/radius_classes.h"
#include "generate/survey.h"
#include "io/curve_reader.h"

#include <stdlib.h>

static void damage(file *text, const file *original, uint64_t *seed)
{
  static const char *const words[] = {"0",
                                      "1",
                                      "2",
                                      "3",
                                      "-1",
                                      "2147483647",
                                      "-9223372036854775808",
                                      "1e50",
                                      "1e-300",
                                      "nan",
                                      "\n",
                                      "\r",
                                      " ",
                                      ",",
                                      "\"",
                                      "\\\n",
                                      "#0\n",
                                      "$frame\n",
                                      "% frame 1\n",
                                      "\nl 1 2 1\n",
                                      "\nl 2 5\n",
                                      "\n6 0 1 1 1 1 2\n",
                                      "e\xcc\x81",
                                      "\xf4\xbf\xbf",
                                      "\xff\xfe",
                                      "string",
                                      "bit",
                                      "\nMETADATA\n",
                                      "\nLINES 0 0\n",
                                      "\nCELL_DATA 9\n",
                                      "NULL_ARRAY"};
  const size_t at = below(seed, text->size + 1), from = below(seed, original->size);
  const char byte = (char)below(seed, 256), digit = (char)('0' + below(seed, 10));
  const char *word = words[below(seed, sizeof words / sizeof *words)];
  const size_t stretch = below(seed, original->size - from < 80 ? original->size - from : 80);
  switch (below(seed, 8)) {
  case 0:
    splice(text, at, 1, &byte, 1);
    break;
  case 1:
    splice(text, at, below(seed, 4) ? stretch : MOST_BYTES, "", 0);
    break;
  case 2:
    splice(text, at, 0, original->byte + from, stretch);
    break;
  case 3:
  case 4:
    splice(text, at, 1, &digit, 1);
    break;
  default:
    splice(text, at, below(seed, 3), word, strlen(word));
  }
}

/* The scale keeps the beads few, whatever the damage did to the coordinates. */
static bool build(sx_curves *curves, sx_strands *set, uint64_t *seed, sx_problem *problem)
{
  const sx_curve_point *points = curves->points.items;
  double size = 1, change;
  for (size_t i = 0; i < curves->points.count; i++) size = fmax(size, sx_norm(points[i].position));
  const sx_curve_layout layout = {sx_xyz(1, 1, 1), size / 20, below(seed, 2), below(seed, 2)};
  sx_shape shapes[SX_MOST_KINDS] = {{.kind = SX_DISK, .half = {size / 40, size / 40}}};
  sx_shape classes[SX_MOST_KINDS] = {shapes[0]};
  int kinds = 3;
  sx_array radii = {0};
  sx_survey survey;
  set->box.periodic[0] = below(seed, 3) == 0;
  set->box.edge[0].x = size / 2;
  bool built = sx_lay_curves(&layout, curves, set, *curves->radii ? &radii : NULL, problem);
  if (built) sx_strands_enclose(set, size);
  built =
      built && sx_survey_take(&survey, set, shapes, 1, problem) &&
      (below(seed, 20) || sx_pack(set, &(sx_packing){.shapes = shapes, .kinds = 1}, problem)) &&
      (!radii.items || sx_measured_classes(classes, &kinds, set, radii.items, &change, problem));
  for (size_t i = 0; built && i < set->beads.count; i++)
    CHECK(isfinite(sx_norm(((sx_vector *)set->beads.items)[i])));
  free(radii.items);
  return built;
}

static bool try_file(const char *name, const file *text, uint64_t *seed)
{
  static const char *const formats[] = {"table", "swc", "vtk", "obj", "soax"};
  const sx_curve_request request = {.format = below(seed, 10) ? NULL : formats[below(seed, 5)],
                                    .columns = below(seed, 20) ? NULL : "1,3,4,5,6",
                                    .frame = strstr(name, ".txt") || strstr(name, ".csv") ? "last"
                                                                                          : NULL};
  /* A copy of just that size lets the sanitizer see a read beyond it. */
  char *bytes = malloc(text->size + !text->size);
  if (!bytes) return CHECK(bytes != NULL);
  memcpy(bytes, text->byte, text->size);
  sx_problem problem = {""};
  sx_curves curves = {0};
  sx_strands set = {0};
  sx_lines *lines =
      sx_lines_from_memory(below(seed, 2) ? name : "nameless", bytes, text->size, &problem);
  const bool built = lines && sx_curves_read(&curves, lines, &request, &problem) &&
                     build(&curves, &set, seed, &problem);
  CHECK(built || *problem.text);
  sx_lines_close(lines);
  sx_curves_free(&curves);
  sx_strands_free(&set);
  free(bytes);
  return built;
}

int main(int count, char **arguments)
{
  if (count < 4) return 2;
  uint64_t seed = strtoull(arguments[1], NULL, 10);
  const long rounds = strtol(arguments[2], NULL, 10);
  for (int i = 3; i < count; i++) {
    static file original, text;
    FILE *stream = fopen(arguments[i], "rb");
    if (!stream) return 2;
    original.size = fread(original.byte, 1, MOST_BYTES, stream);
    fclose(stream);
    long built = 0;
    for (long round = 0; round < rounds; round++) {
      text = original;
      for (size_t times = 1 + below(&seed, 4); times > 0; times--) damage(&text, &original, &seed);
      built += try_file(arguments[i], &text, &seed);
    }
    printf("%s: %ld of %ld built\n", arguments[i], built, rounds);
    /* The damage is neither too light to find faults, nor too heavy to get past the header. */
    CHECK(built > 0 && built < rounds);
  }
  return check_summary();
}
