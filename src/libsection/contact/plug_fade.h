/* A smooth switch, for the plugs' fades and blends. */
#ifndef SECTION_PLUG_FADE_H
#define SECTION_PLUG_FADE_H

#include "numerics/smooth_step.h"

/* From 0 at `off` to 1 at `on`, with its slope by the place. */
static inline smooth_step sx_switch(double place, double off, double on)
{
  const double rate = 2 / (on - off);
  smooth_step step = smooth_step_at((place - off) * rate - 1);
  step.slope *= rate;
  return step;
}

#endif
