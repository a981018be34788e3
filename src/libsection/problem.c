#include "problem.h"

#include <stdarg.h>
#include <stdio.h>

bool sx_fail(sx_problem *problem, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): misfires when files share one run
  vsnprintf(problem->text, sizeof problem->text, format, arguments);
  va_end(arguments);
  return false;
}
