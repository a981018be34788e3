# The potential of CNT_10_10.section between atoms: LJ, switched off between 2.16 and 3 sigma.
# No pair style has this switch, so it is written out as a table.

variable r      equal 1.2+9*(v_row-1)/900
variable x6     equal (3.4/v_r)^6
variable lj     equal v_weight*4*0.00284*(v_x6^2-v_x6)
variable lj_f   equal v_weight*4*0.00284*(12*v_x6^2-6*v_x6)/v_r
variable tau    equal (v_r>7.344)*(v_r-7.344)/2.856
variable switch equal 1-v_tau^2*(3-2*v_tau)
variable slope  equal -6*v_tau*(1-v_tau)/2.856

print """CARBON
N 901
""" file carbon.table screen no
variable row loop 901
label next_row
  print "${row} ${r} $(v_lj*v_switch) $(v_lj_f*v_switch-v_lj*v_slope)" append carbon.table screen no
  next row
jump SELF next_row

pair_style table linear 10000
pair_coeff * * carbon.table CARBON
