# A kW of engine saves 438 a year for 100, so one more than its cap of 60 would save 4 × 338 = 1,352.
# A kW of cell saves 700.8 a year on the other 40 kW. Bought in year 3 it costs 876 a year, so it must be 20% cheaper; in year 1, 65%.
# With a fixed cost, 40 kW save 28,032 a year and cost 36,040: 22.2% too much.
# Budgets buy 30 and 10 kW of engine. A further 1,000 would save 1,352 in year 1, and 676 in year 3.
# run: plan --why
# expect: why.limits.0.limit = max_kw of engine at site
# expect: why.limits.0.worth = 1352 ± 0.1%
# expect: why.rejected.0.price_cut = 0.2 ± 0.001
# expect: why.rejected.0.year = 3
# run: plan --why --set technologies.cell.cost_fixed=10000 --set technologies.engine.cost_fixed=100
# expect: why.limits.0.worth = 1352 ± 0.1%
# expect: why.rejected.0.price_cut = 0.222 ± 0.001
# expect: why.rejected.0.basis = trial
# expect: why.rejected.0.year = 3
# expect: why.rejected.0.kw = 40
# run: plan --set "goals.max_capital={by_year: {1: 30000, 3: 10000}}"
# expect: stages.0.goals.max_capital.marginal_cost = 1.352 ± 0.1%
# expect: stages.1.goals.max_capital.marginal_cost = 0.676 ± 0.1%
# expect: why.limits.1.limit = goals.max_capital in year 3
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
expansion: {years: 4, stages: [1, 3]}
tariffs:
  t: {energy: 0.1}
grid: {tariff: t}
technologies:
  engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 1000, lifetime: 10}
  cell: {type: generator, om_per_kwh: 0.02, cost_per_kw: {by_year: {1: 20000, 3: 8760}}, lifetime: 10}
nodes:
  site: {loads: {electricity: 100}, candidates: {engine: {max_kw: 60}, cell: {}}}
