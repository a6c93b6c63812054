# Stopping for the cheap hour would save 5 and lose 20 in the next, so it runs on: 4 x 10.
# run: dispatch
# expect: cost.total = 40
# run: plan
# expect: cost.total = 87600
format: 1
time: {hours: 4}
tariffs:
  t: {energy: [0.3,0.05,0.3,0.3]}
grid: {tariff: t}
technologies:
  engine: {type: generator, unit_kw: 100, om_per_kwh: 0.1, min_load: 1, min_down_hours: 2}
nodes:
  site: {loads: {electricity: 100}, existing: {engine: {kw: 100, initially_on: true}}}
