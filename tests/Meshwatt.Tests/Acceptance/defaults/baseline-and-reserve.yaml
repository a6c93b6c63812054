# 900 kW of load and 500 of reserve keep two units on: (900 x 0.2 + 2 x 10) x 8,760 = 1,752,000. The battery is too dear to buy.
# run: plan
# expect: baseline.cost.total = 1752000 ± 1
# expect: savings.cost = 0 ± 1
# run: plan --set expansion.years=2
# expect: savings.cost = 0 ± 1
# With one unit and no battery the reserve cannot be held, so the baseline runs without: (900 x 0.2 + 10) x 8,760 = 1,664,400.
# run: plan --set nodes.mine.existing.genset.units=1
# expect: baseline.cost.total = 1664400 ± 1
# expect: baseline.description has without the reserve
# expect: sizes.mine.battery.kw = 400 ± 5
format: 1
time: {hours: 24}
technologies:
  genset: {type: generator, unit_kw: 1000, om_per_kwh: 0.2, cost_per_running_hour: 10}
  battery: {type: battery, cost_per_kw: 20000, cost_per_kwh: 100}
nodes:
  mine: {loads: {electricity: 900}, existing: {genset: {units: 2}}, candidates: [battery]}
goals: {reserve_kw: 500}
