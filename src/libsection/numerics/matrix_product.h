/* The matrix product in which a table's builder spends most of its time. gsl_blas_dgemm takes seven
 * times as long at its sizes, even without zeros to skip. */
#ifndef SECTION_MATRIX_PRODUCT_H
#define SECTION_MATRIX_PRODUCT_H

#include <stddef.h>

enum { SX_LEAST_COLUMNS = 8 };

/* Entry (row, column) of the result goes to product[row * row_step + column * column_step]. */
typedef struct {
  int rows, inner, columns; /* at least SX_LEAST_COLUMNS columns */
  size_t row_step, column_step;
} sx_product_layout;

/* product = weight * matrix. Zeros at both ends of a row of `weight` cost nothing. */
void sx_multiply(const sx_product_layout *layout, const double *weight, const double *matrix,
                 double *product);

#endif
