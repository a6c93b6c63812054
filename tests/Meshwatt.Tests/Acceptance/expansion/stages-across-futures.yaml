# The grid gives 100 kW, at 876 a year each. From year 3 the load may double. A kW of engine costs 1,000 a year, and then saves 0.4 × 8,760 = 3,504 of lost load.
# At a probability of 25% that is 876, so none is bought, and it would have to be 12.4% cheaper. Flat costs 4 × 87,600; boom 2 × 438,000 more.
# Knowing of the boom, 100 kW bought in year 3 would make that 6 × 87,600 + 200,000 = 725,600. The mean load of 125 kW asks for 25 kW,
# which add 50,000 to flat and take 25 × 2 × 2,504 off boom.
# With half the weight on the dearest quarter the boom counts for 0.625, so 100 kW are bought, and flat costs 550,400.
# run: plan --across-scenarios --why
# expect: cost.total = 569400
# expect: bound = 569400
# expect: stages.1.investment = 0
# expect: stages.1.running_cost.total = 197100
# expect: futures.0.cost.total = 350400
# expect: futures.1.cost.total = 1226400
# expect: futures.1.stages.1.energy.unserved_kwh = 876000
# expect: futures.1.foresight_cost = 725600
# expect: futures.1.regret = 500800
# expect: designs.1.made_for = mean
# expect: designs.1.builds.0.year = 3
# expect: designs.1.builds.0.kw = 25
# expect: designs.1.expected_cost = 575600
# expect: designs.3.futures.0.regret = 200000
# expect: why.rejected.0.price_cut = 0.124 ± 0.001
# expect: why.rejected.0.year = 3
# run: plan --across-scenarios --risk-weight 0.5 --risk-tail 0.25
# expect: stages.0.investment = 0
# expect: stages.1.builds.0.kw = 100
# expect: cost.total = 594200
# expect: risk.cvar = 725600
# expect: risk.bound = 659900
# run: plan --across-scenarios --set "scenarios.boom.set={expansion.stages: [1, 2]}"
# expect: exit = 2
# expect: stderr has cannot share a schedule of purchases
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
expansion: {years: 4, stages: [1, 3]}
tariffs:
  t: {energy: 0.1}
grid: {tariff: t, import_limit_kw: 100}
technologies:
  engine: {type: generator, om_per_kwh: 0.1, cost_per_kw: 10000, lifetime: 10}
nodes:
  site: {loads: {electricity: 100}, lost_load_per_kwh: {electricity: 0.5}, candidates: [engine]}
scenarios:
  flat: {weight: 3}
  boom: {weight: 1, set: {nodes.site.loads.electricity: {by_year: {1: 100, 3: 200}}}}
