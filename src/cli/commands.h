/* The subcommands of `section`. */
#ifndef SECTION_CLI_COMMANDS_H
#define SECTION_CLI_COMMANDS_H

#include "options.h"

typedef struct {
  const char *name, *summary;
  void (*help)(void);
  bool (*run)(options *given, sx_problem *problem);
} command;

extern const command eval_command;
extern const command table_command;
extern const command build_command;
extern const command atomize_command;
extern const command render_command;
extern const command examples_command;

#endif
