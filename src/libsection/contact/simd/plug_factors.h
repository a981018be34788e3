/* The logarithms of the factors in plug_part_factor.h, from tools/fit_plug_factors.py. A row is a
 * quadratic in `flat`. A slab's rows multiply the powers of `lever`. A disk's multiply 1, lever,
 * lever^2, area, area lever, radial, radial lever, radial^2, and twin times lever, area and
 * radial. */
#ifndef SECTION_PLUG_FACTORS_H
#define SECTION_PLUG_FACTORS_H

enum { SLAB_TERMS = 4, DISK_TERMS = 11 };

static const double BOX_SLAB[][3] = {{0.1928, -0.2375, 0.0384},
                                     {-0.0485, -1.5641, 1.6266},
                                     {0.8420, 1.1319, -1.9529},
                                     {-0.8146, 0.1869, 0.2795}};
static const double ROUND_SLAB[][3] = {{0.2221, -0.5266, 0.2967},
                                       {-0.0960, -0.1675, 0.3175},
                                       {0.6876, -0.2963, -0.4960},
                                       {-0.6621, 0.4028, -0.0277}};
static const double DISK[][3] = {
    {0.2221, -0.2674, 0.0129},  {-0.0631, -0.9422, 1.2216}, {0.0321, -0.1515, -0.8717},
    {0.0426, 5.1925, -2.2586},  {-0.2294, -1.1785, 1.3047}, {0.1585, 1.1327, -1.2752},
    {-0.0194, 0.8106, -0.9992}, {-0.1003, -3.5257, 2.2094}, {0.0080, -0.3946, 1.0673},
    {0.0400, -2.8204, 1.3377},  {0.0721, 2.6560, -1.2067}};

#endif
