# Nobody has said that power is free, so nothing is weighed against it.
# run: plan
# expect: exit = 2
# expect: stderr has energy: 0
# run: pareto
# expect: exit = 2
# run: plan --across-scenarios
# expect: exit = 2
# run: plan --set tariffs.free.energy=0 --set grid.tariff=free
# expect: investment = 0
# With nothing to buy it is only said.
# run: plan --set nodes.site.candidates.engine=null
# expect: warnings has electricity is free
# run: dispatch
# expect: warnings has electricity is free
format: 1
time: {hours: 24}
grid: {}
technologies:
  engine: {type: generator, cost_per_kw: 1000}
nodes:
  site: {loads: {electricity: 100}, candidates: [engine]}
scenarios: {today: {}}
