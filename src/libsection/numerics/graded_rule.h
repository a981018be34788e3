/* Gauss panels that grow geometrically, for integrands that are steep at 0 and have long tails. */
#ifndef SECTION_GRADED_RULE_H
#define SECTION_GRADED_RULE_H

enum { SX_GRADED_ORDER = 8, SX_GRADED_MOST = 48 * SX_GRADED_ORDER };

typedef struct {
  int count;
  double node[SX_GRADED_MOST], weight[SX_GRADED_MOST];
} sx_graded_rule;

typedef struct {
  double scale;    /* over which the integrand falls, near 0 */
  double knee;     /* a panel ends here, if it lies inside */
  double stop;     /* of the integral */
  double fineness; /* divides the panels' lengths; 1 integrates (1 + x^2)^-12 to 1e-6 */
} sx_grading;

void sx_graded_line(sx_graded_rule *rule, sx_grading grading);
/* For an angle from 0 to pi. The grading and the nodes are in sin^2(angle / 2), and the weights in
 * the angle. */
void sx_graded_arc(sx_graded_rule *rule, sx_grading grading);

#endif
