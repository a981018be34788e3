/* The line reader and the atomic writer. */
#include "check.h"
#include "io/lines.h"
#include "io/output.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* Whether the content lines, joined by '|', or else the error, hold `want`. Closes `lines`. */
static bool gives(sx_lines *lines, sx_problem *problem, const char *want)
{
  char joined[256] = "|", *line = NULL;
  bool read = lines;
  while (read && (read = sx_lines_next_content(lines, &line, problem)) && line)
    snprintf(joined + strlen(joined), sizeof joined - strlen(joined), "%s|", line);
  sx_lines_close(lines);
  return read ? strcmp(joined, want) == 0 : strstr(problem->text, want) != NULL;
}

static bool bytes_give(const char *bytes, size_t size, const char *want)
{
  sx_problem problem;
  return gives(sx_lines_from_memory("sample", bytes, size, &problem), &problem, want);
}

static bool file_gives(const char *path, const char *want)
{
  sx_problem problem;
  return gives(sx_lines_open(path, &problem), &problem, want);
}

#define GIVES(bytes, want) CHECK(bytes_give(bytes, sizeof(bytes) - 1, want))

static void test_reading(void)
{
  GIVES("", "|");
  GIVES("a\nb", "|a|b|");
  GIVES("\357\273\277a\r\n\r\n\tb # note\rc\r\n\032", "|a|b|c|");
  GIVES("\377\376a\0\240\0\022\0421\0\r\0\n\0\305\0", "|a -1|\303\205|");
  GIVES("\376\377\0a\0\n\0b", "|a|b|");
  GIVES("1\302\2402\2403 \303\240", "|1 2 3 \303\240|");
  GIVES("a\r\n\r\nb\0", "sample, line 3: a NUL byte");
  GIVES("\377\376a\0b", "ends within a character");
  GIVES("\037\213", "compressed");
  static char long_line[SX_MOST_LINE_BYTES + 1];
  memset(long_line, ' ', sizeof long_line);
  CHECK(bytes_give(long_line, sizeof long_line - 1, "|"));
  CHECK(bytes_give(long_line, sizeof long_line, "line 1: longer than"));
  CHECK(file_gives(".", "directory"));
  CHECK(file_gives("absent", "cannot open absent"));
  CHECK(file_gives("/dev/zero", "NUL"));

  char line[] = " one\ttwo  three ", *words[2] = {"", ""};
  CHECK(sx_split_words(line, words, 2) == 3);
  CHECK(strcmp(words[0], "one") == 0 && strcmp(words[1], "two") == 0);
}

static bool write_text(const char *path, const char *text)
{
  sx_output output;
  sx_problem problem;
  if (!sx_output_open(&output, path, &problem)) return false;
  fputs(text, output.stream);
  return sx_output_commit(&output, &problem);
}

static void test_failed_write_keeps_the_old_file(void)
{
  struct rlimit usual;
  getrlimit(RLIMIT_FSIZE, &usual);
  signal(SIGXFSZ, SIG_IGN);
  CHECK(write_text("file", "old"));
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
  const bool written = write_text("file", "too long");
  setrlimit(RLIMIT_FSIZE, &usual);
  CHECK(!written && file_gives("file", "|old|"));
  CHECK(remove("file") == 0);
}

static void test_writing(void)
{
  struct stat status;
  CHECK(symlink("file", "link") == 0 && write_text("link", "new") && file_gives("file", "|new|"));
  CHECK(chmod("file", 0640) == 0 && write_text("file", "newer"));
  CHECK(stat("link", &status) == 0 && (status.st_mode & 0777) == 0640);
  CHECK(remove("link") == 0 && remove("file") == 0);
  CHECK(write_text("/dev/null", "x") && stat("/dev/null", &status) == 0 && S_ISCHR(status.st_mode));
  CHECK(!write_text("/dev/full", "x") && !write_text("absent/file", "x"));
  CHECK(!write_text(".", "x") && !write_text("", "x"));
  CHECK(write_text("/dev/stdout", "") && write_text("-", ""));
}

int main(void)
{
  char directory[] = "/tmp/section-text-XXXXXX";
  if (!CHECK(mkdtemp(directory) && chdir(directory) == 0)) return check_summary();
  test_reading();
  test_writing();
  test_failed_write_keeps_the_old_file();
  CHECK(rmdir(directory) == 0); /* so no temporary file is left */
  return check_summary();
}
