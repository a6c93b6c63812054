# A kW of engine costs 1,000, or 50 a year. The first 100 kW save 438 a year each, and the next 100 kW half that.
# Without a limit 200 kW are bought at once, and pay back in 200,000 / 65,700 = 3.044 years.
# To pay back in 2.5 years, 1,000 x = 2.5 (43,800 + 219 (x - 100)), so x = 120.994 kW, which save 48,397.8 a year.
# After four years the plan is 4 × 48,397.8 - 120,994 = 72,597 ahead. Spending more than that in year 5 would undo the payback, so it buys 72.597 kW.
# Cost: 8 × 131,400 - 8 × 48,397.8 - 4 × 219 × 72.597 + 50 (8 × 120.994 + 4 × 72.597). Without interest or tax, finance.years changes nothing.
# At a price of 0.09 the savings are 350.4 and 175.2, so 1,000 x = 2.5 (35,040 + 175.2 (x - 100)) and x = 77.9, which is below 100:
# no kW pays back in 2.5 years there, and a schedule that must do so in both futures buys nothing.
# run: plan
# expect: stages.0.builds.0.kw = 120.994 ± 0.01
# expect: stages.1.builds.0.kw = 72.597 ± 0.01
# expect: cost.total = 663340.1 ± 1
# expect: bound = 663340.1 ± 1
# expect: finance.payback_years = 2.5 ± 0.001
# expect: goals.max_payback_years.reached = 2.5 ± 0.001
# run: plan --set finance.years=8
# expect: stages.1.builds.0.kw = 72.597 ± 0.01
# expect: cost.total = 663340.1 ± 1
# expect: finance.payback_years = 2.5 ± 0.001
# run: plan --set goals.max_payback_years=4
# expect: stages.0.builds.0.kw = 200
# expect: finance.payback_years = 3.044 ± 0.001
# run: plan --across-scenarios
# expect: investment = 0 ± 1
# expect: futures.0.foresight_cost = 663340.1 ± 1
# expect: designs.2.futures.1.error has max_payback_years
# run: plan --set goals.min_new.engine=200
# expect: exit = 3
# expect: stderr has no plan that keeps the other goals pays back so soon
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
expansion: {years: 8, stages: [1, 5]}
tariffs:
  t: {energy: 0.1}
grid: {tariff: t}
goals: {max_payback_years: 2.5}
technologies:
  engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 1000, lifetime: 20}
nodes:
  site: {loads: {electricity: [100, 200]}, candidates: [engine]}
scenarios:
  today: {}
  cheap: {set: {tariffs.t.energy: 0.09}}
