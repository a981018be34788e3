/* The logarithms of the factors in plug_gaussian.h, from tools/fit_plug_factors.py. A row is a
 * quadratic in `flat`. A slab's rows multiply the powers of `lever`. A disk's multiply 1, lever,
 * lever^2, area, area lever, radial, radial lever and radial^2. */
#ifndef SECTION_PLUG_FACTORS_H
#define SECTION_PLUG_FACTORS_H

enum { SLAB_TERMS = 4, DISK_TERMS = 8 };

static const double BOX_SLAB[][3] = {{0.1928, -0.2375, 0.0384},
                                     {-0.0485, -1.5641, 1.6266},
                                     {0.8420, 1.1319, -1.9529},
                                     {-0.8146, 0.1869, 0.2795}};
static const double ROUND_SLAB[][3] = {{0.2001, -0.3574, 0.1595},
                                       {-0.1359, -0.8637, 1.0702},
                                       {0.8673, 0.6506, -1.9033},
                                       {-0.7675, -0.0446, 0.7878}};
static const double DISK[][3] = {{0.2001, -0.1413, -0.0990}, {0.0174, -1.3026, 1.4275},
                                 {0.0113, 0.7203, -0.8139},  {-1.2782, 3.8926, -2.6897},
                                 {-0.2586, -2.4093, 2.3808}, {-0.0350, -0.3012, -0.5810},
                                 {1.1979, 1.4867, -1.4606},  {-0.8898, -2.7614, 1.4701}};

#endif
