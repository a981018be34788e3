#include "numerics/matrix_product.h"

#include <string.h>

enum { ROWS = 4, LANES = 4, VECTORS = SX_LEAST_COLUMNS / LANES };
typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

/* A few rows of weights, and the part of them that is not zero. */
typedef struct {
  const double *weight[ROWS];
  int first, last;
} band;

/* Past the last row, that row is repeated. */
static band band_from(const sx_product_layout *layout, const double *weight, int row)
{
  band rows = {{0}, layout->inner, 0};
  for (int i = 0; i < ROWS; i++) {
    const int taken = row + i < layout->rows ? row + i : layout->rows - 1;
    const double *line = rows.weight[i] = weight + (size_t)taken * layout->inner;
    int first = 0, last = layout->inner;
    while (first < rows.first && line[first] == 0) first++;
    while (last > rows.last && line[last - 1] == 0) last--;
    rows.first = first;
    rows.last = last;
  }
  return rows;
}

/* Inlined, so that each caller compiles it for its own instruction set. */
static inline __attribute__((always_inline)) void
multiply_block(const band *rows, const double *matrix, size_t columns,
               double block[ROWS][SX_LEAST_COLUMNS])
{
  lanes sum[ROWS][VECTORS] = {{{0}}};
  for (int k = rows->first; k < rows->last; k++) {
    lanes low, high;
    memcpy(&low, matrix + k * columns, sizeof low);
    memcpy(&high, matrix + k * columns + LANES, sizeof high);
#pragma GCC unroll 4
    for (int i = 0; i < ROWS; i++) {
      sum[i][0] += rows->weight[i][k] * low;
      sum[i][1] += rows->weight[i][k] * high;
    }
  }
  memcpy(block, sum, sizeof sum);
}

typedef void block_function(const band *, const double *, size_t, double[ROWS][SX_LEAST_COLUMNS]);

static void portable_block(const band *rows, const double *matrix, size_t columns,
                           double block[ROWS][SX_LEAST_COLUMNS])
{
  multiply_block(rows, matrix, columns, block);
}

#if defined(__x86_64__)
__attribute__((target("avx2,fma"))) static void avx2_block(const band *rows, const double *matrix,
                                                           size_t columns,
                                                           double block[ROWS][SX_LEAST_COLUMNS])
{
  multiply_block(rows, matrix, columns, block);
}
#endif

static block_function *fastest_block(void)
{
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return avx2_block;
#endif
  return portable_block;
}

void sx_multiply(const sx_product_layout *layout, const double *weight, const double *matrix,
                 double *product)
{
  block_function *const fill_block = fastest_block();
  const int last_start = layout->columns - SX_LEAST_COLUMNS;
  for (int row = 0; row < layout->rows; row += ROWS) {
    const band rows = band_from(layout, weight, row);
    for (int column = 0; column < layout->columns; column += SX_LEAST_COLUMNS) {
      /* The last block overlaps the one before, so that all have one width. */
      const int start = column < last_start ? column : last_start;
      double block[ROWS][SX_LEAST_COLUMNS];
      fill_block(&rows, matrix + start, layout->columns, block);
      for (int i = 0; i < ROWS && row + i < layout->rows; i++)
        for (int j = 0; j < SX_LEAST_COLUMNS; j++)
          product[(row + i) * layout->row_step + (start + j) * layout->column_step] = block[i][j];
    }
  }
}
