#include "table_job.h"

#include "io/output.h"
#include "io/pair_table.h"
#include "io/table_writer.h"
#include "words.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <math.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The rows are even in the squared distance, like the table that LAMMPS makes of them. They start
 * where the repulsion is far beyond any load, but not so deep that LAMMPS's spline would ring. */
static void write_pair_rows(FILE *stream, table_job *job, const table_result *result)
{
  const sx_approach way = table_approach(result);
  const sx_audit *audit = &result->audit[0];
  const double rest = sx_innermost_rest(audit);
  const double least = rest > 0 ? fmax(0.4 * rest, way.core) : audit->least_gap;
  const double first = way.touch + least, last = way.touch + way.cutoff;
  const double span = (last - first) * (last + first);
  if (job->points == 0)
    job->points = 1000 * (long long)fmin(ceil(span / (2 * first * least / 50) / 1000), 1000);
  const char *per = sx_table_has_particle(&result->table) ? "" : " per length";
  fprintf(stream, "\n# %s\n# row, distance of centres, energy%s, force%s\n", job->origin, per, per);
  fprintf(stream, "%s\nN %lld RSQ %s %s\n\n", job->key, job->points, sx_exact(first).text,
          sx_exact(last).text);
  for (long long row = 0; row < job->points; row++) {
    const double distance = sqrt(first * first + span * (double)row / (double)(job->points - 1));
    const sx_slope at = sx_approach_at(&way, distance - way.touch);
    fprintf(stream, "%lld %.15g %.13g %.13g\n", row + 1, distance, at.value, 0 - at.slope);
  }
}

static bool write_all(FILE *stream, table_job *job, const table_result *result, bool *replaced,
                      sx_problem *problem)
{
  struct stat old;
  if (!job->append || stat(job->output, &old) != 0 || !S_ISREG(old.st_mode) || old.st_size == 0)
    sx_header_write(stream, job->units);
  else if (job->pair_format
               ? !sx_pair_tables_copy(stream, job->output, job->units, job->key, problem)
               : !sx_tables_copy(stream, job->output, job->units, job->key, replaced, problem))
    return false;
  if (job->pair_format)
    write_pair_rows(stream, job, result);
  else
    sx_table_write(stream, &result->table, job->key, job->origin);
  return true;
}

/* Makes appends in parallel, as by `make -j`, take turns. The file itself is replaced, so the lock
 * is on its folder. Where that fails, or another program keeps it, the append goes ahead. */
static int lock_folder(const char *path)
{
  char copy[PATH_MAX];
  snprintf(copy, sizeof copy, "%s", path);
  const int folder = open(dirname(copy), O_RDONLY);
  for (int tries = 0; folder >= 0 && tries < 1000; tries++) {
    if (flock(folder, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) break;
    usleep(20000);
  }
  return folder;
}

bool table_save(table_job *job, const table_result *result, bool *replaced, sx_problem *problem)
{
  const int lock = job->append ? lock_folder(job->output) : -1;
  sx_output output;
  const bool done = sx_output_open(&output, job->output, problem) &&
                    write_all(output.stream, job, result, replaced, problem) &&
                    sx_output_commit(&output, problem);
  sx_output_abandon(&output);
  if (lock >= 0) close(lock);
  return done;
}
