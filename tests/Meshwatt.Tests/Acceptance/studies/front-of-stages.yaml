# The load is 200 kW in year 1 and 100 kW in year 2, so year 1 emits the most. A kW of PV costs 100 a year. While the load takes its output,
# it saves 43.80 and avoids 1,095 kg. The cap falls from 876,000 kg to what 200 kW leave, 657,000, and holds in both years.
# 100 kW lose 2 × 5,620. The next 100 kW lose 5,620 in year 1 and 10,000 in year 2.
# By renewable share the sun can give a quarter in each year, and half of that takes 100 kW too.
# run: pareto --against co2 --points 3
# expect: runs.0.cost.total = 52560
# expect: runs.0.reached = 876000
# expect: runs.1.reached = 766500 ± 0.01%
# expect: runs.1.co2_kg = 328500 ± 0.01%
# expect: runs.1.cost.total = 63800 ± 0.01%
# expect: runs.2.reached = 657000 ± 0.01%
# expect: runs.2.cost.total = 79420 ± 0.01%
# run: pareto --against renewable-share --points 3
# expect: runs.1.reached = 0.125 ± 0.0001
# expect: runs.1.cost.total = 63800 ± 0.01%
# expect: runs.2.reached = 0.25 ± 0.0001
format: 1
time: {hours: 24}
finance: {discount_rate: 0}
expansion: {years: 2}
tariffs:
  t: {energy: 0.02}
grid: {tariff: t, co2_kg_per_kwh: 0.5}
technologies:
  pv: {type: pv, yield: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0], cost_per_kw: 1000, lifetime: 10}
nodes:
  site: {loads: {electricity: {by_year: {1: 200, 2: 100}}}, candidates: [pv]}
