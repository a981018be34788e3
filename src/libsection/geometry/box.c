#include "geometry/box.h"

static sx_vector face_normal(const sx_box *box, int k)
{
  return sx_cross(box->edge[(k + 1) % 3], box->edge[(k + 2) % 3]);
}

sx_vector sx_box_fractions(const sx_box *box, sx_vector step)
{
  sx_vector fractions;
  for (int k = 0; k < 3; k++) {
    const sx_vector normal = face_normal(box, k);
    fractions.at[k] = sx_dot(step, normal) / sx_dot(box->edge[k], normal);
  }
  return fractions;
}

sx_vector sx_box_step(const sx_box *box, sx_vector fractions)
{
  sx_vector step = sx_xyz(0, 0, 0);
  for (int k = 0; k < 3; k++) step = sx_add_scaled(step, fractions.at[k], box->edge[k]);
  return step;
}

sx_vector sx_box_periods(const sx_box *box, sx_vector step)
{
  for (int k = 0; k < 3; k++)
    step.at[k] = box->periodic[k] ? box->edge[k].at[k] * round(step.at[k] / box->edge[k].at[k]) : 0;
  return step;
}

double sx_box_thickness(const sx_box *box, int k)
{
  return sx_dot(box->edge[k], sx_unit(face_normal(box, k)));
}

bool sx_box_is_sound(const sx_box *box)
{
  for (int k = 0; k < 3; k++)
    if (!(sx_box_thickness(box, k) > 1e-50) ||
        (box->form != SX_BOX_GENERAL && box->edge[k].at[k] <= 0))
      return false;
  return true;
}

void sx_box_resize(sx_box *box, int k, double low, double high)
{
  box->origin = sx_add_scaled(box->origin, low, box->edge[k]);
  box->edge[k] = sx_scale(high - low, box->edge[k]);
}
