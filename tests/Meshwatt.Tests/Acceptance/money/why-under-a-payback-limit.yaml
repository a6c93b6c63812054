# A kW of engine saves 438 a year, so at 1,095 it pays back in 2.5 years. To do so in 2 it must cost 876, which is 20% less.
# That holds for whole units and in stages too. From 10,000 it is 91.24% less, though 12.4% would lower the yearly cost.
# A model that is solved block by block cannot tell, and gives no figure.
# With a cell, which saves 700.8 for 1,226.4 and so is 175.2 a kW ahead after two years, 40 kW leave room for 32 kW of engine, at 219 each.
# The room is then worth (438 - 54.75) / 219 = 1.75 a year. A kW of turbine, at 1,500, would gain 363 a year and take 624 of the room:
# with a cut c, 363 + 75 c = 1.75 (624 - 1,500 c), so c = 0.27.
# run: plan --why
# expect: investment = 0
# expect: why.rejected.0.price_cut = 0.2 ± 0.001
# run: plan --why --set technologies.engine.unit_kw=50
# expect: why.rejected.0.price_cut = 0.2 ± 0.001
# run: plan --why --set "expansion={years: 4, stages: [1, 3]}"
# expect: why.rejected.0.price_cut = 0.2 ± 0.001
# expect: why.rejected.0.year = 1
# run: plan --why --set "nodes.site.candidates={engine: {}, cell: {max_kw: 40}, turbine: {}}"
# expect: sizes.site.engine.kw = 32 ± 0.01
# expect: why.rejected.0.name = turbine
# expect: why.rejected.0.price_cut = 0.27 ± 0.001
# run: plan --why --set technologies.engine.cost_per_kw=10000
# expect: why.rejected.0.price_cut = 0.9124 ± 0.001
# expect: why.limits = []
# run: plan --why --set time.hours=4380 --method decomposed
# expect: why.rejected.0.price_cut = null
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
goals: {max_payback_years: 2}
technologies:
  engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 1095, lifetime: 20}
  cell: {type: generator, om_per_kwh: 0.02, cost_per_kw: 1226.4, lifetime: 20}
  turbine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 1500, lifetime: 20}
nodes:
  site: {loads: {electricity: 100}, candidates: [engine]}
