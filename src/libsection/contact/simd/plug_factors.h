/* The logarithms of the factors in plug_gaussian.h, from tools/fit_plug_factors.py. A row is a
 * quadratic in `flat`. A slab's rows multiply the powers of `lever`. A disk's multiply 1, lever,
 * lever^2, area, area lever, radial, radial lever and radial^2. */
#ifndef SECTION_PLUG_FACTORS_H
#define SECTION_PLUG_FACTORS_H

enum { SLAB_TERMS = 4, DISK_TERMS = 8 };

static const double BOX_SLAB[][3] = {{0.1919, -0.2711, 0.0737},
                                     {0.0568, -1.4571, 1.4174},
                                     {0.4025, 1.6459, -2.0792},
                                     {-0.4764, -0.4331, 0.5994}};
static const double ROUND_SLAB[][3] = {{0.2083, -0.4208, 0.1992},
                                       {-0.1036, -0.8673, 1.1025},
                                       {0.4735, 2.1234, -3.1151},
                                       {-0.4094, -1.5566, 1.9970}};
static const double DISK[][3] = {{0.2083, -0.1773, -0.0456}, {0.0553, -1.6346, 1.6950},
                                 {-0.0552, 1.0527, -1.3057}, {-1.6553, 5.8132, -3.4134},
                                 {0.0212, -3.1075, 2.8413},  {0.1132, 0.2759, -0.7739},
                                 {1.3281, -0.7785, 0.0699},  {-1.3123, -0.1784, 0.2624}};

#endif
