/* What `section build` says about the system that it wrote. */
#ifndef SECTION_CLI_BUILD_REPORT_H
#define SECTION_CLI_BUILD_REPORT_H

#include "build_layouts.h"

/* Apart from the coefficients it is all comments, so it can be pasted into a deck. */
void build_report(const build_job *job, const sx_bead_plan *plan);

#endif
