/* `section examples DIR`: copies the installed examples to where they can be run and changed. */
#include "commands.h"
#include "io/output.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach-o/dyld.h>
#endif

/* The examples are a few folders deep; this stops a loop of links. */
enum { MOST_DEPTH = 8 };

static void help(void)
{
  puts("usage: section examples DIR\n\n"
       "Copies the examples into DIR, which must be new or empty. Then DIR/NAME/run runs one.");
}

static bool join(char *path, const char *folder, const char *name, sx_problem *problem)
{
  return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX ||
         sx_fail(problem, "the path of %s is too long; choose a shorter one", name);
}

static bool find_program(char *path)
{
#if defined(__APPLE__)
  char named[PATH_MAX];
  uint32_t size = sizeof named;
  return _NSGetExecutablePath(named, &size) == 0 && realpath(named, path);
#else
  return realpath("/proc/self/exe", path);
#endif
}

static bool find_examples(char *folder, sx_problem *problem)
{
  char program[PATH_MAX], expected[PATH_MAX];
  if (!find_program(program))
    return sx_fail(problem, "cannot tell where section is installed: %s", strerror(errno));
  *strrchr(program, '/') = '\0';
  if (!join(expected, program, "../share/section/examples", problem)) return false;
  return realpath(expected, folder) ||
         sx_fail(problem, "no examples in %s; install them with the program", expected);
}

/* Leaves out hidden files, and what running the examples in a checkout leaves behind. */
static int is_wanted(const struct dirent *entry)
{
  static const char *const results[] = {"out", "__pycache__", "log.lammps", "log.cite", NULL};
  for (const char *const *each = results; *each; each++)
    if (strcmp(entry->d_name, *each) == 0) return 0;
  return entry->d_name[0] != '.';
}

static bool copy_file(const char *from, const char *to, bool runs, sx_problem *problem)
{
  FILE *source = fopen(from, "rb");
  if (!source) return sx_fail(problem, "cannot read %s: %s", from, strerror(errno));
  sx_output output = {0};
  bool copied = sx_output_open(&output, to, problem);
  char block[BUFSIZ];
  for (size_t size; copied && (size = fread(block, 1, sizeof block, source)) > 0;)
    fwrite(block, 1, size, output.stream);
  if (copied && ferror(source)) copied = sx_fail(problem, "cannot read %s", from);
  fclose(source);
  copied = copied && sx_output_commit(&output, problem);
  sx_output_abandon(&output);
  if (!copied || !runs) return copied;
  /* Whoever may read the copy may run it. */
  struct stat made;
  return (stat(to, &made) == 0 && chmod(to, made.st_mode | (made.st_mode & 0444) >> 2) == 0) ||
         sx_fail(problem, "cannot make %s executable: %s", to, strerror(errno));
}

static bool make_folder(const char *path, sx_problem *problem)
{
  return mkdir(path, 0777) == 0 || errno == EEXIST ||
         sx_fail(problem, "cannot make the folder %s: %s", path, strerror(errno));
}

static bool copy(const char *from, const char *to, int depth, sx_problem *problem)
{
  struct stat source;
  if (stat(from, &source) != 0)
    return sx_fail(problem, "cannot read %s: %s", from, strerror(errno));
  if (S_ISREG(source.st_mode)) return copy_file(from, to, source.st_mode & S_IXUSR, problem);
  if (!S_ISDIR(source.st_mode)) return true;
  if (depth > MOST_DEPTH) return sx_fail(problem, "%s lies too deep to be an example", from);

  struct dirent **entries;
  const int count = scandir(from, &entries, is_wanted, alphasort);
  if (count < 0) return sx_fail(problem, "cannot read %s: %s", from, strerror(errno));
  bool copied = make_folder(to, problem);
  for (int i = 0; i < count; i++) {
    char old[PATH_MAX], new[PATH_MAX];
    copied = copied && join(old, from, entries[i]->d_name, problem) &&
             join(new, to, entries[i]->d_name, problem) && copy(old, new, depth + 1, problem);
    free(entries[i]);
  }
  free(entries);
  return copied;
}

/* Makes `target` and the folders above it. An old one must be empty, so that no work is lost. */
static bool prepare(const char *target, const char *examples, sx_problem *problem)
{
  char path[PATH_MAX];
  if (!join(path, target, "", problem)) return false;
  for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
    *slash = '\0';
    const bool made = make_folder(path, problem);
    *slash = '/';
    if (!made) return false;
  }
  DIR *folder = opendir(target);
  if (!folder) return sx_fail(problem, "cannot use %s as a folder: %s", target, strerror(errno));
  bool empty = true;
  for (const struct dirent *entry; empty && (entry = readdir(folder));)
    empty = entry->d_name[0] == '.';
  closedir(folder);
  if (!empty) return sx_fail(problem, "%s is not empty; name a new or empty folder", target);

  const size_t length = strlen(examples);
  if (realpath(target, path) && strncmp(path, examples, length) == 0 && path[length] == '/') {
    rmdir(target);
    return sx_fail(problem, "%s lies among the examples themselves; name another folder", target);
  }
  return true;
}

static bool run(options *given, sx_problem *problem)
{
  if (!options_finish(given, 1, problem)) return false;
  if (given->word_count == 0 || !given->words[0][0])
    return sx_fail(problem, "name the folder to copy to: section examples DIR");
  const char *target = given->words[0];
  char examples[PATH_MAX];
  if (!find_examples(examples, problem) || !prepare(target, examples, problem) ||
      !copy(examples, target, 0, problem))
    return false;
  printf("Copied the examples. Start with %s/pulloff/run\n", target);
  return true;
}

const command examples_command = {"examples", "copy the examples to a folder, ready to run", help,
                                  run};
