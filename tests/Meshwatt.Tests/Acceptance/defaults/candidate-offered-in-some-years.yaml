# Power costs 1,752 a year for each kW, and the engine 100. Offered in year 1 only, it is bought then for the 200 kW of year 2.
# run: plan
# expect: stages.0.investment = 200000
# expect: stages.1.investment = 0
# Offered in year 2 only, it leaves year 1 to the grid.
# run: plan --set nodes.site.candidates.engine.by_year.1=null --set nodes.site.candidates.engine.by_year.2={}
# expect: stages.0.investment = 0
# expect: stages.1.investment = 200000
# run: plan --scenario never
# expect: investment = 0
format: 1
time: {hours: 24}
finance: {discount_rate: 0}
expansion: {years: 2, stages: [1, 2]}
tariffs: {t: {energy: 0.2}}
grid: {tariff: t}
technologies:
  engine: {type: generator, cost_per_kw: 1000, lifetime: 10}
nodes:
  site:
    loads: {electricity: {by_year: {1: 100, 2: 200}}}
    candidates:
      engine: {by_year: {1: {max_kw: 300}, 2: null}}
scenarios:
  never: {set: {nodes.site.candidates.engine: null}}
