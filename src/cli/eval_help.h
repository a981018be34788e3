/* The text of `section eval --help`. */
#ifndef SECTION_CLI_EVAL_HELP_H
#define SECTION_CLI_EVAL_HELP_H

void eval_help(void);

#endif
