#include "eval_help.h"

#include "eval_range.h"
#include "laws/law.h"

#include <stdio.h>

static void describe(const sx_law *law)
{
  printf("  %-21s%s\n     ", law->name, law->summary);
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++)
    if (sx_law_takes(law, i))
      printf(sx_argument_is_optional(i) ? " [--%s]" : " --%s", sx_argument_names[i]);
  printf("\n      %s", sx_law_exponents(&law->forms[SECTION_EXACT]).text);
  for (int i = SECTION_APP; i < SX_FORM_COUNT; i++)
    if (law->forms[i].formula)
      printf(";  --form=%s: %s", sx_form_names[i], sx_law_exponents(&law->forms[i]).text);
  puts("");
}

void eval_help(void)
{
  printf("usage: section eval LAW --m=M --gap=G [ARGUMENTS]\n\n"
         "Integrates the point-pair potential r^-M over two bodies of unit density.\n"
         "Prints the value, d/dgap and d/doffset (0 for a law without an offset).\n\n"
         "  --m=M             the exponent, a whole number\n"
         "  --lj=EPS,SIGMA    in place of --m: 4 EPS ((SIGMA/r)^12 - (SIGMA/r)^6)\n"
         "  --form=FORM       exact (default), or the approximation app or issip\n"
         "  --gap=G           between the facing surfaces or rims; with an offset, the exact\n"
         "                    laws take it negative, down to where the centres meet\n"
         "  --offset=Q        between the planes of two sections (default 0)\n"
         "  --shift=S         between the centres of rectangles, along the height (default 0)\n"
         "  --length=L        of a prism, whose middle is level with the rectangle (default "
         "infinite)\n\n"
         "Sizes are full sizes. Width and thickness lie along the gap, height across it.\n\n"
         "One length may be a range, as in --gap=1e-3:1e3:200 (up to %d points), which gives CSV.\n"
         "Its steps are logarithmic if both ends are positive, else even; append :lin for even "
         "steps.\n\n"
         "laws:\n",
         MOST_RANGE_POINTS);
  for (int i = 0; i < SX_LAW_COUNT; i++) describe(&sx_laws[i]);
}
