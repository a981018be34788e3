#include "io/output.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_TEMPORARY_NAMES = 1000 };

bool sx_output_is_standard(const char *path)
{
  if (!path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) return true;
  struct stat named, standard;
  return stat(path, &named) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
         !S_ISCHR(named.st_mode) && named.st_dev == standard.st_dev &&
         named.st_ino == standard.st_ino;
}

/* `name` in the directory of `path`, newly allocated. */
static char *beside(const char *path, const char *name)
{
  const char *slash = strrchr(path, '/');
  const int directory = slash && name[0] != '/' ? (int)(slash - path) + 1 : 0;
  const size_t size = directory + strlen(name) + 1;
  char *joined = malloc(size);
  if (joined) snprintf(joined, size, "%.*s%s", directory, path, name);
  return joined;
}

/* Renaming onto a link would replace the link. Unlike realpath, this follows a dangling one too. */
static bool follow_links(sx_output *output)
{
  for (int i = 0; i < MOST_LINKS; i++) {
    char target[PATH_MAX];
    const ssize_t length = readlink(output->path, target, sizeof target - 1);
    if (length < 0) return true;
    target[length] = '\0';
    char *next = beside(output->path, target);
    if (!next) return false;
    free(output->path);
    output->path = next;
  }
  errno = ELOOP;
  return false;
}

static bool open_temporary(sx_output *output)
{
  for (int i = 0; i < MOST_TEMPORARY_NAMES; i++) {
    char name[64];
    snprintf(name, sizeof name, ".section-%ld-%d.part", (long)getpid(), i);
    output->temporary = beside(output->path, name);
    if (!output->temporary) return false;
    output->stream = fopen(output->temporary, "wx");
    if (output->stream) return true;
    const int cause = errno;
    free(output->temporary);
    output->temporary = NULL;
    errno = cause;
    if (cause != EEXIST) break;
  }
  return false;
}

static bool open_stream(sx_output *output)
{
  struct stat status;
  const bool exists = stat(output->path, &status) == 0;
  if (!exists && (errno != ENOENT || !*output->path)) return false;
  if (exists && !S_ISREG(status.st_mode)) {
    output->stream = fopen(output->path, "w");
    return output->stream;
  }
  if (exists && access(output->path, W_OK) != 0) return false;
  if (!follow_links(output) || !open_temporary(output)) return false;
  if (exists) fchmod(fileno(output->stream), status.st_mode & 0777);
  return true;
}

static bool cannot_write(const char *path, sx_problem *problem)
{
  return sx_fail(problem, "cannot write %.300s: %s", path ? path : "to standard output",
                 strerror(errno ? errno : EIO));
}

bool sx_output_open(sx_output *output, const char *path, sx_problem *problem)
{
  *output = (sx_output){0};
  if (sx_output_is_standard(path)) {
    output->stream = stdout;
    return true;
  }
  output->path = strdup(path);
  if (output->path && open_stream(output)) return true;
  cannot_write(path, problem);
  sx_output_abandon(output);
  return false;
}

bool sx_output_flush(sx_output *output, sx_problem *problem)
{
  if (fflush(output->stream) == 0 && !ferror(output->stream)) return true;
  return cannot_write(output->path, problem);
}

static bool put_in_place(sx_output *output)
{
  FILE *stream = output->stream;
  output->stream = NULL;
  if (stream != stdout && fclose(stream) != 0) return false;
  if (output->temporary && rename(output->temporary, output->path) != 0) return false;
  free(output->temporary);
  output->temporary = NULL;
  return true;
}

bool sx_output_commit(sx_output *output, sx_problem *problem)
{
  const bool written = sx_output_flush(output, problem) &&
                       (put_in_place(output) || cannot_write(output->path, problem));
  sx_output_abandon(output);
  return written;
}

void sx_output_abandon(sx_output *output)
{
  if (output->stream && output->stream != stdout) fclose(output->stream);
  if (output->temporary) remove(output->temporary);
  free(output->temporary);
  free(output->path);
  *output = (sx_output){0};
}
