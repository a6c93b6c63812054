# Started for the dear quarter, it runs for four: 1 + 2 + 10, and then 5 for the grid.
# run: dispatch
# expect: cost.total = 18
# run: dispatch --roll 0.25 --look-ahead 1
# expect: cost.total = 18
format: 1
time: {hours: 2, step_minutes: 15}
tariffs:
  t: {energy: [1,0.05,0.05,0.05,0.05,0.05,0.05,0.05]}
grid: {tariff: t}
technologies:
  engine: {type: generator, unit_kw: 100, om_per_kwh: 0.1, min_load: 1, min_up_hours: 1, start_cost: 1, cost_per_running_hour: 2}
nodes:
  site: {loads: {electricity: 100}, existing: {engine: 100}}
