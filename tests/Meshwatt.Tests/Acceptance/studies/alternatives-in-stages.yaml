# The load of 100 kW comes in year 2, and the last stage lasts two years. A kW of either engine then saves 438 a year, for 300 or for 320.
# So the first costs 2 × 73,800 and the second 2 × 75,800. Half the investment more buys 46 kW of the second, which need not come before year 2.
# run: alternatives
# expect: runs.0.cost.total = 147600
# expect: runs.1.name = at least 46 kW of second
# expect: runs.1.cost.total = 149440
# expect: runs.1.stages.0.investment = 0
# expect: runs.2.name = no first
# expect: runs.2.cost.total = 151600
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
expansion: {years: 3, stages: [1, 2]}
tariffs:
  t: {energy: 0.1}
grid: {tariff: t}
technologies:
  first: {type: generator, om_per_kwh: 0.05, cost_per_kw: 3000, lifetime: 10}
  second: {type: generator, om_per_kwh: 0.05, cost_per_kw: 3200, lifetime: 10}
nodes:
  site: {loads: {electricity: 100}, from_year: 2, candidates: [first, second]}
