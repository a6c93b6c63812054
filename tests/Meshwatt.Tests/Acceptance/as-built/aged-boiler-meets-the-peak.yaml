# The boiler gives 81% of its size in the third year, so 100 kW of heat need 123.457 kW, at 100 a year each. The fuel is 87,600.
# On the mean of the three years, 90.33%, it would have 110.701 kW, which is what the bound is for. The baseline needs the same boiler.
# run: plan
# expect: sizes.school.boiler.kw = 123.457
# expect: cost.total = 99945.68
# expect: baseline.cost.total = 99945.68
# expect: bound <= 99945.68
# Where 115 kW is the most, the third year has 93.15.
# run: plan --set nodes.school.candidates.boiler.max_kw=115
# expect: exit = 3
# expect: stderr has weakest year
# One design for both futures has 200 / 0.81 kW, and burns 150 kW on average.
# run: plan --across-scenarios
# expect: sizes.school.boiler.kw = 246.914
# expect: cost.total = 156091.36
# An expansion's cost is that of all three years.
# run: plan --set expansion.years=3 --set expansion.stages=[1]
# expect: sizes.school.boiler.kw = 123.457
# expect: cost.total = 299837.04
format: 1
time: {hours: 24}
finance: {years: 3, discount_rate: 0}
fuels:
  gas: {price: 0.1}
technologies:
  boiler: {type: boiler, fuel: gas, efficiency: 1, cost_per_kw: 300, lifetime: 3, degradation: 10%}
nodes:
  school: {loads: {heat: 100}, candidates: {boiler: {max_kw: 500}}}
scenarios:
  mild: {}
  cold: {set: {nodes.school.loads.heat: 200}}
