# On average a kW of engine saves 0.0525 × 8,760 = 459.9 a year, for 100. So 1,000 more of the budget save 4 × 359.9 in year 1, and half that in year 3.
# Both scenarios have that budget and share what it buys, so neither has the price to itself. The same goes for a limit on new sizes in both stages.
# A kW of cell bought in year 1 costs 2,000 a year and saves 262.8 on the engine, which it also replaces: 4 × 1,637.2 = 6,548.8.
# What one scenario rules out cannot be bought at any price, and so is no rejected candidate.
# run: plan --across-scenarios --why --set goals.max_capital=30000
# expect: futures.0.stages.0.goals.max_capital.marginal_cost = 1.4396 ± 0.1%
# expect: futures.1.stages.0.goals.max_capital.marginal_cost = 1.4396 ± 0.1%
# expect: futures.0.stages.1.goals.max_capital.marginal_cost = 0.7198 ± 0.1%
# expect: why.limits.0.limit = goals.max_capital in year 1
# expect: why.limits.1.limit = goals.max_capital in year 3
# run: plan --across-scenarios --why --set "scenarios.a.set={goals.max_capital: 30000}" --set "scenarios.b.set={goals.max_capital: 20000}"
# expect: futures.0.stages.0.goals.max_capital.marginal_cost = 0
# expect: why.limits.0.limit = goals.max_capital in year 1 of scenario b
# run: plan --across-scenarios --why --set goals.max_new.engine=60
# expect: futures.0.stages.0.goals.max_new.engine.marginal_cost = 1439.6 ± 0.1%
# expect: why.limits.0.limit = goals.max_new.engine in years 1 and 3
# expect: why.limits.0.worth = 1439.6 ± 0.1%
# run: plan --across-scenarios --why --set goals.min_new.cell=10
# expect: why.limits.0.worth = 6548.8 ± 0.1%
# run: plan --across-scenarios --why --set "scenarios.b.set={nodes.site.candidates.cell.max_kw: 0}"
# expect: why.rejected = []
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
expansion: {years: 4, stages: [1, 3]}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
technologies:
  engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 1000, lifetime: 10}
  cell: {type: generator, om_per_kwh: 0.02, cost_per_kw: {by_year: {1: 20000, 3: 8760}}, lifetime: 10}
nodes:
  site: {loads: {electricity: 100}, candidates: {engine: {}, cell: {}}}
scenarios:
  a: {weight: 3}
  b: {weight: 1, set: {tariffs.t.energy: 0.11}}
