#include "commands.h"

#include <stdio.h>
#include <string.h>

static const command *const commands[] = {
    &eval_command,   &table_command,    &build_command, &atomize_command,
    &render_command, &examples_command, NULL,
};

static void help(void)
{
  puts("usage: section COMMAND [ARGUMENTS]\n       section COMMAND --help\n"
       "       section --version\n\ncommands:");
  for (const command *const *each = commands; *each; each++)
    printf("  %-10s%s\n", (*each)->name, (*each)->summary);
}

static bool dispatch(int count, char **arguments, sx_problem *problem)
{
  if (count == 0) return sx_fail(problem, "no command given; see section --help");
  const char *name = arguments[0];
  if (strcmp(name, "--version") == 0) return puts("section " SECTION_VERSION) >= 0;
  if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0) {
    help();
    return true;
  }
  for (const command *const *each = commands; *each; each++) {
    if (strcmp(name, (*each)->name) != 0) continue;
    options given;
    if (!options_parse(&given, count - 1, arguments + 1, problem)) return false;
    if (!options_has(&given, "help")) return (*each)->run(&given, problem);
    (*each)->help();
    return true;
  }
  return sx_fail(problem, "unknown command '%s'; see section --help", name);
}

int main(int argc, char **argv)
{
  sx_problem problem = {"cannot write to standard output"};
  if (dispatch(argc - 1, argv + 1, &problem) && fflush(stdout) == 0 && !ferror(stdout)) return 0;
  fprintf(stderr, "section: %s\n", problem.text);
  return 1;
}
