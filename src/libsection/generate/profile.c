#include "generate/profile.h"

#include "numerics/vector.h"

double sx_profile_area(const sx_profile *profile)
{
  const double width = profile->width, bore = profile->bore;
  if (profile->form == SX_PROFILE_RECTANGLE) return width * profile->height;
  if (profile->form == SX_PROFILE_SHELL) return M_PI * width;
  return M_PI / 4 * (width - bore) * (width + bore);
}

double sx_profile_moment(const sx_profile *profile)
{
  const double area = sx_profile_area(profile), square = profile->width * profile->width;
  if (profile->form == SX_PROFILE_RECTANGLE) return area * square / 12;
  if (profile->form == SX_PROFILE_SHELL) return area * square / 8;
  return area * (square + profile->bore * profile->bore) / 16;
}

double sx_profile_diameter(const sx_profile *profile)
{
  if (profile->form != SX_PROFILE_RECTANGLE) return profile->width;
  return sx_magnitude(sx_xyz(profile->width, profile->height, 0));
}
